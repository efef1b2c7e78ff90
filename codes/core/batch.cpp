#include "codes/core/batch.hpp"

#include <stdexcept>

#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

// How many whole symbols one 32-bit transposition moves.
size_t symbols_per_piece(size_t width) { return 32 / width; }

}  // namespace

Batch Batch::slice(size_t first, size_t count) const {
  Beliefs part = soft.empty() ? soft : soft.like(soft.subspan(first * width, count * width));
  part.of_symbols = soft.of_symbols;
  part.first_symbol = soft.first_symbol + first;
  return {.bits = bits.subspan(first * width, count * width),
          .width = width,
          .erased = erased.empty() ? erased : erased.subspan(first, count),
          .soft = part};
}

Symbol Batch::symbol(size_t position, size_t lane) const {
  Symbol value = 0;
  for (const Row& bit : symbol(position)) value = value << 1 | (bit[lane] ? 1 : 0);
  return value;
}

void Batch::set_symbol(size_t position, size_t lane, Symbol value) const {
  size_t place = width;
  for (Row& bit : symbol(position)) bit.set(lane, (value >> --place & 1) != 0);
}

Word Batch::word(size_t lane) const {
  Word word(length());
  for (size_t i = 0; i < word.size(); ++i) word[i] = symbol(i, lane);
  return word;
}

Received Batch::received(size_t lane) const {
  Received received{.symbols = word(lane)};
  for (size_t i = 0; i < erased.size(); ++i) {
    if (erased[i][lane]) received.erasures.push_back(i);
  }
  for (const PerLane<float>& values : soft) received.soft.push_back(values[lane]);
  return received;
}

void Batch::set_word(size_t lane, WordView word) const {
  for (size_t i = 0; i < word.size(); ++i) set_symbol(i, lane, word[i]);
}

void Batch::set_received(size_t lane, const Received& received) const {
  set_word(lane, received.symbols);
  for (Row& row : erased) row.set(lane, false);
  for (const size_t i : received.erasures) erased[i].set(lane, true);
  for (size_t i = 0; i < received.soft.size(); ++i) soft[i][lane] = received.soft[i];
}

std::vector<Word> Batch::words() const {
  const size_t n = length();
  const auto mask = static_cast<Symbol>((uint64_t{1} << width) - 1);
  std::vector<Word> words(kLanes, Word(n));
  PerLane<uint32_t> values;
  for (size_t first = 0; first < n; first += symbols_per_piece(width)) {
    const size_t count = std::min(symbols_per_piece(width), n - first);
    rows_to_values(bits.subspan(first * width, count * width), values);
    for (size_t lane = 0; lane < kLanes; ++lane) {
      for (size_t i = 0; i < count; ++i) words[lane][first + i] = values[lane] >> (count - 1 - i) * width & mask;
    }
  }
  return words;
}

void Batch::set_words(const std::vector<Word>& words) const {
  const size_t n = length();
  // A researcher's own code or decoder may have made these.
  for (const Word& word : words) {
    Symbol used = 0;
    for (const Symbol symbol : word) used |= symbol;
    if (word.size() == n && uint64_t{used} >> width == 0) continue;
    throw std::logic_error("a code or decoder gave a word of the wrong length, or a symbol outside the alphabet");
  }
  for (size_t first = 0; first < n; first += symbols_per_piece(width)) {
    const size_t count = std::min(symbols_per_piece(width), n - first);
    PerLane<uint32_t> values{};
    for (size_t lane = 0; lane < words.size(); ++lane) {
      for (size_t i = 0; i < count; ++i) values[lane] |= words[lane][first + i] << (count - 1 - i) * width;
    }
    values_to_rows(values, bits.subspan(first * width, count * width));
  }
}

void gather(const Batch& from, const Positions& positions, const Batch& to) {
  const size_t width = from.width;
  for (size_t i = 0; i < positions.size(); ++i) {
    for (size_t b = 0; b < width; ++b) to.bits[i * width + b] = from.bits[positions[i] * width + b];
  }
  for (size_t i = 0; i < to.erased.size(); ++i) to.erased[i] = from.erased.empty() ? Row{} : from.erased[positions[i]];
  for (size_t i = 0; i < to.soft.size(); ++i) to.soft[i] = from.soft[positions[i / width] * width + i % width];
}

void scatter(const Batch& from, const Positions& positions, const Batch& to) {
  const size_t width = from.width;
  for (size_t i = 0; i < positions.size(); ++i) {
    for (size_t b = 0; b < width; ++b) to.bits[positions[i] * width + b] = from.bits[i * width + b];
  }
}

}  // namespace fecsim
