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

namespace detail {

// The bits that hold one of q symbols.
constexpr size_t width_of(uint64_t q) { return std::max<size_t>(1, std::bit_width(q - 1)); }

}  // namespace detail

}  // namespace fecsim
