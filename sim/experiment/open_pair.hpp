// A code and a channel, of which one numeric parameter is left open.
#pragma once

#include <filesystem>

#include "codes/core/parameter.hpp"
#include "sim/experiment/plan.hpp"
#include "sim/text/json.hpp"

namespace fecsim {

class OpenPair {
 public:
  enum class Owner { channel, code, decoder };

  // `name` is like "t" or "decoder.t". Refuses one that neither has, or that is given a value.
  OpenPair(const std::string& code, const std::string& channel, const std::string& name);

  const Parameter& parameter() const { return *parameter_; }
  Owner owner() const { return owner_; }
  // One curve of one point. Refuses a value for which there is none.
  Plan plan_at(double value, Method method) const;

 private:
  text::Json& object_of(Owner owner);
  const Description& description_of(Owner owner, const std::string& code_text);

  text::Json code_;
  text::Json channel_;
  std::filesystem::path folder_;
  const Parameter* parameter_ = nullptr;
  Owner owner_ = Owner::channel;
};

}  // namespace fecsim
