// LLRs from a channel's law. An LLR is ln P(0) / P(1).
#pragma once

#include "channels/channel.hpp"

namespace fecsim {

// Of an output with these probabilities after a 0 and a 1. It is finite, even where it is certain.
float llr_of(long double after_zero, long double after_one);

// For a bit that is flipped or else erased with these probabilities.
Likelihoods symmetric_likelihoods(double p_error, double p_erasure);

// Nothing for an unknown law, or symbols that are not made of bits.
std::optional<Likelihoods> likelihoods_of(const NoiseLaw& law, const Shape& shape);

// Fills `words.soft`, from its values or from `words.bits`.
void make_llrs(const Likelihoods& likelihoods, const Batch& words);

// For a decoder that takes values on any scale, and would round the doubtful ones to 0 beside very large ones.
void clip_llrs(std::span<PerLane<float>> llrs);

}  // namespace fecsim
