// How likely a channel is to do more damage than a guarantee covers: the word-error rate of bounded decoding.
#pragma once

#include <optional>

#include "channels/noise_law.hpp"
#include "codes/core/decoder.hpp"

namespace fecsim {

inline size_t most_hits(const Guarantee& guarantee, bool erases) { return erases ? guarantee.d - 1 : guarantee.t; }

// For a word of n symbols, each of `width` bits, that fills its trial. Nothing for an unknown law.
// On a Markov channel the word may instead be every `stride`-th symbol.
std::optional<long double> probability_beyond(const NoiseLaw& law, size_t n, size_t width, const Guarantee& guarantee,
                                              size_t stride = 1);

// Its cost, in steps of about a nanosecond.
double cost_of_beyond(const NoiseLaw& law, size_t n, size_t width, const Guarantee& guarantee);

// The chance that at least one of a symbol's bits is hit.
long double any_of_bits(long double p, size_t bits);

}  // namespace fecsim
