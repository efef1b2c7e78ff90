// A code that is given by the list of its words.
#pragma once

#include "codes/analysis/minimum_distance.hpp"
#include "codes/core/code.hpp"
#include "codes/core/matrix.hpp"

namespace fecsim {

// The most symbols in a list: all that decoding by search takes.
inline constexpr size_t kMostListedSymbols = size_t{1} << 23;

// The rows of `words` are distinct, and at least two. A message is the number of a row, written as k digits if there
// are q^k rows. Any other word reads as the row that agrees with it on the leftmost information set, or as row 0 if
// the code has no such set.
std::unique_ptr<Code> listed_code(size_t q, Matrix words, const Distance& distance);
// The same, after a search for the distance.
std::unique_ptr<Code> listed_code(size_t q, Matrix words);

// Under a limit on work that suits set-up.
DistanceRange listed_distance_range(size_t q, const Matrix& words);

// The q^k words in the order that makes their code systematic, if it has an information set.
Matrix in_systematic_order(size_t q, std::vector<Word> words);

}  // namespace fecsim
