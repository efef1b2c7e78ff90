// The rates that a stop rule can count and theory can predict.
#pragma once

#include "sim/estimate/tally.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

struct Counted {
  const char* rate;
  const char* exact;
  Count Tally::*count;
  std::optional<uint64_t> StopRule::*target;

  size_t chances_a_word(const Shape& shape) const { return count == &Tally::bit_errors ? shape.k * shape.width() : 1; }
};

inline constexpr Counted kWordErrors{"wer", "wer_exact", &Tally::word_errors, &StopRule::word_errors};
inline constexpr Counted kBitErrors{"ber", "ber_exact", &Tally::bit_errors, &StopRule::bit_errors};
inline constexpr Counted kUndetectedErrors{"uer", "uer_exact", &Tally::undetected_errors, &StopRule::undetected_errors};
inline constexpr std::array kCounted{kWordErrors, kBitErrors, kUndetectedErrors};

}  // namespace fecsim
