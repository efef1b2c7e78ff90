// GRAND on the hard decisions of a code whose symbols are not single bits.
#pragma once

#include "codes/algebra/linear_code.hpp"

namespace fecsim {

// Tries errors by their number of symbols, with erased ones free. `columns` are the code's check columns, and `queries`
// counts up to `most_queries`.
std::optional<Word> guess_symbols(const LinearCode& code, const Matrix& columns, const Received& received,
                                  uint64_t most_queries, uint64_t& queries);

}  // namespace fecsim
