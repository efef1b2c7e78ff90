// Listing a small code.
#pragma once

#include "codes/analysis/counting.hpp"
#include "codes/core/code.hpp"
#include "codes/core/matrix.hpp"

namespace fecsim {

inline double code_size(const Shape& shape) {
  return shape.issued != 0 ? static_cast<double>(shape.issued) : word_count(shape.message_q, shape.k);
}

bool is_issued(const Code& code, WordView message);

// Never for an arithmetic code, since whoever lists words compares them symbol by symbol.
bool can_list_codewords(const Code& code);

// One a row, in dictionary order of their messages.
Matrix all_codewords(const Code& code);

// Steps to the next word over q symbols in dictionary order. After the last it returns false, and the word is zero.
bool next_word(std::span<Symbol> word, uint64_t q);

}  // namespace fecsim
