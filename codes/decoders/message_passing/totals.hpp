// The totals of a fixed-point min-sum, which a `Recorder` takes after each iteration.
#pragma once

#include "codes/decoders/message_passing/belief_kernel.hpp"
#include "codes/decoders/soft/fixed_point.hpp"

namespace fecsim {

struct Totals {
  const SparseMatrix& checks;
  const MessageRule& rule;

  int bits() const { return bits_to_hold(rule.most_total.value_or(INT16_MAX)); }
  size_t of_a_word() const { return (size_t{rule.iterations} + 1) * checks.columns(); }
  Recorder recorder_in(std::span<int16_t> room) const { return {room, rule.iterations, checks.columns()}; }
};

// Nothing for another fixed-point model. It refuses a decoder that is none, and refers to the decoder.
std::optional<Totals> totals_of(const Decoder& decoder);

}  // namespace fecsim
