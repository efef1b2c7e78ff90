// Single words, as the plain encoders and decoders see them.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace fecsim {

using Symbol = uint32_t;
using Word = std::vector<Symbol>;
using WordView = std::span<const Symbol>;
using Positions = std::vector<size_t>;

// All that a decoder is told.
struct Received {
  Word symbols;               // 0 where erased
  Positions erasures = {};    // ascending
  std::vector<float> soft{};  // one a bit, positive for 0; empty on a hard channel
};

// The bits that hold one of q symbols.
constexpr size_t width_of(uint64_t q) { return std::max<size_t>(1, std::bit_width(q - 1)); }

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

// The positions below n that are not among `positions`, ascending.
Positions complement(const Positions& positions, size_t n);

// The unerased positions at which `word` differs from what was received.
size_t count_errors(const Received& received, WordView word);

}  // namespace fecsim
