// Bounded decoding at the largest distance that each bound on a code's size allows.
#pragma once

#include <map>
#include <span>

#include "sim/estimate/limits/allowance.hpp"
#include "sim/estimate/limits/transmission.hpp"
#include "sim/estimate/theory.hpp"

namespace fecsim {

// Serves one plan: its curves share the distances, and the budgets.
class BoundedDecodingLimits {
 public:
  // `laws` are those of the curve's points, and none of them is unknown.
  void add(const Transmission& sent, std::span<const NoiseLaw> laws, CurveTheory& theory);

 private:
  using Distances = std::vector<std::optional<size_t>>;  // by bound

  const Distances& distances_of(const Transmission& sent);

  std::map<Transmission, Distances> distances_;
  Allowance for_distances_{3e8};
  Allowance for_programmes_{2e8};
  Allowance for_rates_{4e8};
};

}  // namespace fecsim
