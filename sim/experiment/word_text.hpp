// Words as they are typed and printed.
#pragma once

#include <string>
#include <string_view>

#include "codes/core/code.hpp"

namespace fecsim {

// Reads `1101`, `12,5,9` or `12 5 9`, with `?` for an erased symbol. Digits that nothing sets apart are a symbol
// each, unless `length` is 1. Refuses a wrong length, or a symbol that is not below q. If q is 11, X is 10.
Received parse_word(std::string_view text, uint64_t q, size_t length);

// A word with a sign or a decimal point in it is made of soft values.
inline bool is_soft_word(std::string_view text) { return text.find_first_of("+-.") != std::string_view::npos; }

// Reads `0.9,-1.2`: one value a bit, positive for 0. The symbols are their signs.
Received parse_soft_word(std::string_view text, uint64_t q, size_t length);

// `1101` if q is 2, otherwise `12,5,9`.
std::string format_word(WordView word, uint64_t q);

// The same for a word or message of a code of this shape, but `080442957X` where its words are decimal.
std::string format_word(WordView word, uint64_t q, const Shape& shape);

}  // namespace fecsim
