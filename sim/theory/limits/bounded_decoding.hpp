// Bounded decoding at the largest distance that each bound allows a code of one alphabet, length and size.
#pragma once

#include <map>
#include <span>

#include "sim/theory/limits/allowance.hpp"
#include "sim/theory/limits/transmission.hpp"
#include "sim/theory/theory.hpp"

namespace fecsim {

// Serves one plan: its curves share the distances, and the budgets.
class BoundedDecodingLimits {
 public:
  // The datasets that `add` tries for.
  static std::vector<std::string> names(const Shape& shape);

  // `laws` are those of the curve's points, and none of them is unknown.
  void add(const Shape& shape, std::span<const NoiseLaw> laws, CurveTheory& theory);

 private:
  using Distances = std::vector<std::optional<size_t>>;  // by bound

  const Distances& distances_of(const Transmission& words);

  std::map<Transmission, Distances> distances_;
  Allowance for_distances_{3e8};
  Allowance for_programmes_{2e8};
  Allowance for_word_errors_{4e8};
  Allowance for_bit_errors_{4e8};
  Allowance for_mds_{3e9};  // Singleton's limit is the one that matters on erasures, and it comes last
};

}  // namespace fecsim
