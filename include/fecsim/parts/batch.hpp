// 512 words side by side: positions by trials.
#pragma once

#include <concepts>
#include <vector>

#include "fecsim/parts/row.hpp"
#include "fecsim/parts/word.hpp"

namespace fecsim {

namespace detail {
struct SymbolBeliefs;
}

// What a decoder is told of each bit.
enum class Input {
  signs,   // hard decisions, and erasures
  values,  // also what the channel measured, on any scale, if it has that
  llrs,    // also ln P(0) / P(1) for each bit, which may be 0 or infinite
};

// What is believed of each bit beyond its sign: a number that is positive for 0, on a scale that goes with it.
class Beliefs : public std::span<PerLane<float>> {
 public:
  using Numbers = std::span<PerLane<float>>;

  Beliefs() = default;
  // Whoever gives bare numbers vouches that they are LLRs.
  template <std::convertible_to<Numbers> Range, class = std::enable_if_t<!std::is_same_v<std::decay_t<Range>, Beliefs>>>
  Beliefs(Range&& numbers) : Beliefs(Numbers(numbers), Input::llrs) {}  // NOLINT(*-explicit-*,*-forwarding-*)
  Beliefs(Numbers numbers, Input kind) : Numbers(numbers), kind_(kind) {}

  Input kind() const { return empty() ? Input::signs : kind_; }
  // Other numbers on the same scale.
  Beliefs like(Numbers numbers) const { return {numbers, kind_}; }

  // What is believed of whole symbols, where that is more than their bits' LLRs say; and which of them is the first.
  const detail::SymbolBeliefs* of_symbols = nullptr;
  size_t first_symbol = 0;

 private:
  Input kind_ = Input::llrs;
};

// A view of rows that someone else owns. Every alphabet is held the same way: a symbol is `width` rows, most
// significant bit first. So a channel that flips bits, a permutation and a count need not know the alphabet.
struct Batch {
  Rows bits;
  size_t width = 1;
  Rows erased = {};   // one row a symbol, or empty where none can be; an erased symbol's bits are 0
  Beliefs soft = {};  // one entry a bit, positive for 0, or empty on a hard channel

  size_t length() const { return width == 1 ? bits.size() : bits.size() / width; }
  Rows symbol(size_t position) const { return bits.subspan(position * width, width); }
  // The `count` symbols from `first` on.
  Batch slice(size_t first, size_t count) const;

  // One lane at a time, for tests and single words.
  Symbol symbol(size_t position, size_t lane) const;
  void set_symbol(size_t position, size_t lane, Symbol value) const;
  Word word(size_t lane) const;
  Received received(size_t lane) const;
  void set_word(size_t lane, WordView word) const;
  void set_received(size_t lane, const Received& received) const;

  // All lanes at once, which is several times cheaper a word.
  std::vector<Word> words() const;
  void set_words(const std::vector<Word>& words) const;
};

}  // namespace fecsim
