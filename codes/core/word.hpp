// Small operations on single words.
#pragma once

#include "fecsim/parts/word.hpp"

namespace fecsim {

using detail::width_of;

// In place of a position.
inline constexpr size_t kNowhere = SIZE_MAX;

// It must fit.
inline uint64_t integer_power(uint64_t base, size_t exponent) {
  return exponent == 0 ? 1 : base * integer_power(base, exponent - 1);
}

inline size_t weight(WordView word) { return word.size() - std::count(word.begin(), word.end(), Symbol{0}); }

// The lowest `count` bits of `value`, highest first.
inline Word word_of_bits(uint64_t value, size_t count) {
  Word bits(count);
  for (size_t i = 0; i < count; ++i) bits[i] = value >> (count - 1 - i) & 1;
  return bits;
}

// The symbols of `word` at `positions`.
inline Word pick(WordView word, const Positions& positions) {
  Word picked;
  picked.reserve(positions.size());
  for (const size_t position : positions) picked.push_back(word[position]);
  return picked;
}

inline void append_to(Word& word, WordView more) { word.insert(word.end(), more.begin(), more.end()); }

// The positions below n that are not among `positions`, ascending.
Positions complement(const Positions& positions, size_t n);

// The unerased positions at which `word` differs from what was received.
size_t count_errors(const Received& received, WordView word);

}  // namespace fecsim
