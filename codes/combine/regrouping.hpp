// Between two alphabets whose sizes are powers of one base: the same digits, highest first, cut in other places.
#pragma once

#include <optional>

#include "codes/core/scratch.hpp"

namespace fecsim {

struct Regrouping {
  uint64_t base;
  size_t from_digits;
  size_t to_digits;

  // Nothing if the sizes have no common base.
  static std::optional<Regrouping> between(uint64_t from_q, uint64_t to_q);

  Regrouping inverse() const { return {base, to_digits, from_digits}; }
  // Whether so many symbols make a whole number of the others, and how many.
  bool fits(size_t symbols) const { return symbols * from_digits % to_digits == 0; }
  size_t length_of(size_t symbols) const { return symbols * from_digits / to_digits; }

  Word apply(WordView word) const;
  // The result shares the rows of `from` where they need no change.
  Batch apply(const Batch& from, Scratch& scratch) const;
};

}  // namespace fecsim
