#include "codes/core/digit_ring.hpp"

namespace fecsim {

DigitRing::Terms DigitRing::terms_of(WordView word) const {
  Terms terms(word.rbegin(), word.rbegin() + static_cast<ptrdiff_t>(n_));
  if (negacyclic_) terms[0] -= word[0];
  return terms;
}

// Leaves the digits of the canonical spelling. Returns true for r^n, whose lower digits are all zero.
bool DigitRing::carry_through(Terms& terms) const {
  const auto all_are = [&](int64_t digit) { return std::ranges::all_of(terms, [&](int64_t x) { return x == digit; }); };
  int64_t carry = 0;
  do {
    if (negacyclic_) carry = -carry;
    for (int64_t& term : terms) {
      term += carry;
      carry = term < 0 ? -1 : 0;
      if (term >= radix_ || term < -radix_) carry = (term < 0 ? term - radix_ + 1 : term) / radix_;
      term -= carry * radix_;
    }
    if (negacyclic_ && carry == 1 && all_are(0)) return true;
  } while (carry != 0);
  if (!negacyclic_ && all_are(radix_ - 1)) std::ranges::fill(terms, 0);
  return false;
}

Word DigitRing::word_of(Terms terms) const {
  const bool overflows = carry_through(terms);
  Word word(negacyclic_ ? n_ + 1 : n_, overflows ? 1 : 0);
  std::ranges::copy(terms, word.rbegin());
  return word;
}

// A digit and its carry make v, which is written as v, or as v - r with a carry to the next place.
size_t DigitRing::fewest_terms(const Terms& digits, bool carry_in, bool carry_out) const {
  const size_t never = n_ + 1;
  size_t plain = carry_in ? never : 0;
  size_t carrying = carry_in ? 0 : never;
  for (const int64_t digit : digits) {
    const size_t one_more = std::min(digit == 0 ? never : plain, digit == radix_ - 1 ? never : carrying) + 1;
    plain = digit == 0 ? std::min(plain, one_more) : one_more;
    carrying = digit == radix_ - 1 ? std::min(carrying, one_more) : one_more;
  }
  return carry_out ? carrying : plain;
}

// Two terms at one place can be merged, so a lightest sum is less than r^n in size: it is x or x less the modulus.
// Modulo r^n + 1 those are y + 1 and y - r^n, where y = x - 1 has n digits.
size_t DigitRing::weight(Terms terms) const {
  if (negacyclic_) --terms[0];
  if (carry_through(terms)) return 0;
  return std::min(fewest_terms(terms, negacyclic_, false), fewest_terms(terms, !negacyclic_, true));
}

size_t DigitRing::distance(WordView a, WordView b) const {
  Terms terms = terms_of(a);
  for (size_t i = 0; i < n_; ++i) terms[i] -= b[b.size() - 1 - i];
  if (negacyclic_) terms[0] += b[0];
  return weight(std::move(terms));
}

}  // namespace fecsim
