// A code and a channel, of which one numeric parameter is left open.
#pragma once

#include <filesystem>
#include <memory>

#include "codes/core/parameter.hpp"
#include "sim/experiment/plan.hpp"
#include "sim/text/json.hpp"

namespace fecsim {

class OpenPair {
 public:
  // `name` is a path such as "code.inner.k", or its end. Refuses one that is not there, or that is given a value.
  OpenPair(const std::string& code, const std::string& channel, const std::string& name);

  const Parameter& parameter() const { return *parameter_; }
  // The parameter's own, or its path if it belongs to a part.
  const std::string& name() const { return name_; }
  bool is_of_channel() const { return is_of_channel_; }
  // One curve of one point, under the method "direct". Refuses a value for which there is none.
  Plan plan_at(double value) const;

 private:
  std::unique_ptr<text::Json> code_;
  std::unique_ptr<text::Json> channel_;
  std::filesystem::path folder_;
  text::Json* owner_ = nullptr;  // within one of those two
  const Parameter* parameter_ = nullptr;
  std::string name_;
  bool is_of_channel_ = false;
};

}  // namespace fecsim
