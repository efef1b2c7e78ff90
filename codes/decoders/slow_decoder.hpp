// Telling those who would send every pattern through a decoder what that costs.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// What a decoder implements besides if even a very short word takes it microseconds.
class SlowDecoder {
 public:
  virtual ~SlowDecoder() = default;
  // Of about a nanosecond each, for a word far from the code.
  virtual double steps_a_word() const = 0;
};

// Those of the slowest among a decoder and the parts that it shows, or 0 if none is slow.
inline double slow_steps_a_word(const Decoder& decoder) {
  const auto* slow = dynamic_cast<const SlowDecoder*>(&decoder);
  double steps = slow != nullptr ? slow->steps_a_word() : 0;
  for (const Decoder* part : decoder.traits().soft_parts) steps = std::max(steps, slow_steps_a_word(*part));
  return steps;
}

}  // namespace fecsim
