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

// A message as its number in dictionary order, and back.
uint32_t number_of(WordView message, const Shape& shape);
Word message_numbered(uint32_t number, const Shape& shape);

// Of a nonlinear code with so many words: k symbols if that is a power of q, and else one index.
Shape shape_of_size(size_t q, size_t n, uint64_t size);

// Steps to the next word over q symbols in dictionary order. After the last it returns false, and the word is zero.
bool next_word(std::span<Symbol> word, uint64_t q);

}  // namespace fecsim
