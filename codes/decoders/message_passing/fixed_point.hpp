// Min-sum as a model of hardware, seen from outside: its graph, its widths and its integers.
#pragma once

#include <cmath>

#include "codes/decoders/message_passing/belief_kernel.hpp"

namespace fecsim {

struct FixedPoint {
  const SparseMatrix& checks;
  const MessageRule& rule;

  int bits() const { return bits_to_hold(rule.most_input); }
  int total_bits() const { return bits_to_hold(rule.most_total.value_or(INT16_MAX)); }
  // What a `Recorder` takes for each word.
  size_t totals_of_a_word() const { return (size_t{rule.iterations} + 1) * checks.columns(); }

  // As the kernel rounds its inputs.
  int16_t integer_of(float llr) const {
    const float size = std::min<float>(std::abs(llr) * rule.steps_per_llr + 0.5F, rule.most_input);
    return static_cast<int16_t>(std::isnan(llr) ? 0 : std::copysign(size, llr));
  }

  // Turns integers into LLRs that the decoder rounds back to just those, or clips. The step is cut to so few digits
  // that the copies of a repeated bit add up exactly, which moves no LLR by more than a quarter of a step.
  void to_llrs(std::span<float> integers) const {
    const int shift = bits() - std::ilogb(1 / rule.steps_per_llr);
    const float step = std::ldexp(std::round(std::ldexp(1 / rule.steps_per_llr, shift)), -shift);
    const float most = rule.most_input;
    for (float& value : integers) value = std::clamp(value, -most, most) * step;
  }

 private:
  static int bits_to_hold(int16_t most) { return std::countr_one(static_cast<uint16_t>(most)) + 1; }
};

// That of a decoder, through any position maps. It refuses one that has none, and refers to the decoder.
FixedPoint fixed_point_of(const Decoder& decoder);

}  // namespace fecsim
