#include "codes/decoders/soft/values.hpp"

#include <cmath>
#include <stdexcept>

#include "codes/simd/llrs.hpp"

namespace fecsim {

float llr_of_a_sign(double rate) {
  double p = 0.5;
  while (p > 1e-3 && -p * std::log2(p) - (1 - p) * std::log2(1 - p) > 1 - rate) p *= 0.875;
  return std::round(4 * static_cast<float>(std::log(2 / p - 1))) / 4;
}

SoftValues values_of_signs(const Batch& words, float size, Scratch& scratch) {
  const SoftValues values = scratch.array<PerLane<float>>(words.bits.size());
  for (size_t i = 0; i < values.size(); ++i)
    bits_to_values(words.bits[i], words.erased.empty() ? Row{} : words.erased[i / words.width], {size, -size},
                   values[i]);
  return values;
}

Beliefs llrs_of(const Batch& words, float of_a_sign, Scratch& scratch) {
  if (words.soft.kind() == Input::values)
    throw std::logic_error("a decoder of LLRs was given a channel's values: what wraps it must ask for Input::llrs");
  return values_of(words, of_a_sign, scratch);
}

}  // namespace fecsim
