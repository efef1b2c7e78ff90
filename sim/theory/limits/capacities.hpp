// The capacities that one plan needs.
#pragma once

#include <map>

#include "sim/experiment/plan.hpp"

namespace fecsim {

// Those with no closed form are worked out once each, with an equal share of a fixed effort.
class Capacities {
 public:
  explicit Capacities(const Plan& plan);

  std::optional<Capacity> of(const Channel& channel, size_t q);

 private:
  double effort_;
  std::map<std::vector<double>, std::optional<Capacity>> by_chain_;
};

}  // namespace fecsim
