// A word that is corrected within a guarantee, and left as received beyond it: how often that happens, which is the
// word-error rate of bounded decoding, and what then stays wrong.
#pragma once

#include <optional>

#include "channels/noise_law.hpp"
#include "codes/core/decoder.hpp"

namespace fecsim::exact {

// A word of n symbols with q values. On a Markov channel it is every `stride`-th symbol.
struct BoundedWord {
  size_t q;
  size_t n;
  Guarantee guarantee;
  size_t stride = 1;

  size_t width() const { return width_of(q); }
  size_t most_hits(bool erases) const { return erases ? guarantee.d - 1 : guarantee.t; }
};

// The chance that at least one of a symbol's bits is hit.
long double any_of_bits(long double p, size_t bits);

// The chance of more damage than the guarantee covers. The law must be known.
long double probability_beyond(const NoiseLaw& law, const BoundedWord& word);
// Costs are in steps of about a nanosecond.
double cost_of_beyond(const NoiseLaw& law, const BoundedWord& word);

enum class Unit { bit, symbol };

// Of the units of a symbol that is replaced by any other, the share that is wrong.
long double share_when_replaced(size_t q, Unit unit);

// The share of wrong units at `positions`, or in the whole word if there are none. Nothing for an unknown law, and for
// a single burst unless it is of bits in the whole word.
std::optional<long double> residue(const NoiseLaw& law, const BoundedWord& word, Unit unit,
                                   const Positions& positions = {});
// False for a law of units, unless they are equal parts of a symbol, and their hits are of one kind and no set number.
bool has_residue(const NoiseLaw& law, const BoundedWord& word);
double cost_of_residue(const NoiseLaw& law, const BoundedWord& word);

// The same for message bits that are sums of the word's: each of `masks` has, for each symbol, the bits in one sum.
// Nothing unless the channel has independent or Markov hits, all of one kind.
std::optional<long double> residue_of_sums(const NoiseLaw& law, const BoundedWord& word,
                                           const std::vector<Word>& masks);
double cost_of_a_sum(const NoiseLaw& law, const BoundedWord& word);

}  // namespace fecsim::exact
