#include "codes/combine/regrouping.hpp"

namespace fecsim {
namespace {

size_t digits_in(uint64_t q, uint64_t base) {
  size_t digits = 0;
  for (; q > 1; q /= base) ++digits;
  return digits;
}

}  // namespace

// Euclid's algorithm, on the exponents.
std::optional<Regrouping> Regrouping::between(uint64_t from_q, uint64_t to_q) {
  uint64_t small = std::min(from_q, to_q);
  uint64_t large = std::max(from_q, to_q);
  while (small != large) {
    if (small < 2 || large % small != 0) return std::nullopt;
    large /= small;
    if (large < small) std::swap(small, large);
  }
  return Regrouping{small, digits_in(from_q, small), digits_in(to_q, small)};
}

Word Regrouping::apply(WordView word) const {
  const uint64_t top = integer_power(base, from_digits - 1);
  Word result(length_of(word.size()));
  size_t digit = 0;
  for (const Symbol symbol : word) {
    for (uint64_t place = top; place > 0; place /= base) {
      Symbol& target = result[digit++ / to_digits];
      target = static_cast<Symbol>(target * base + symbol / place % base);
    }
  }
  return result;
}

Batch Regrouping::apply(const Batch& from, Scratch& scratch) const {
  const size_t width = width_of(integer_power(base, to_digits));
  if (from_digits == to_digits || std::has_single_bit(base)) return {.bits = from.bits, .width = width};
  const Batch to = scratch.batch(length_of(from.length()), width);
  std::vector<Word> lanes = from.words();
  for (Word& lane : lanes) lane = apply(lane);
  to.set_words(lanes);
  return to;
}

}  // namespace fecsim
