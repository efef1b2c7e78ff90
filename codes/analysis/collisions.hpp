// Light words of a binary code with at most 64 checks, by meeting in the middle on their syndromes.
#pragma once

#include "codes/analysis/structure.hpp"

namespace fecsim {

class SyndromeCollisions {
 public:
  static bool applies_to(const LinearCode& code) { return code.shape().q == 2 && code.redundancy() <= 64; }
  SyndromeCollisions(const LinearCode& code, Shifts shifts);

  // The steps that `has_word` is likely to take.
  double cost(size_t w) const;
  // Whether some word has weight w, given that no nonzero word is lighter. Also throws Spent if the table fills.
  bool has_word(size_t w, Budget& budget) const;

 private:
  struct Split {
    size_t stored;  // ones whose sums are kept
    size_t probed;  // and those whose sums are looked up
    size_t span;    // columns within which a word is likely to turn up
  };
  Split split(size_t w) const;

  size_t checks_;
  std::vector<uint64_t> columns_;
  std::optional<uint64_t> anchor_;  // where words can slide, the last column: one of them ends there
};

}  // namespace fecsim
