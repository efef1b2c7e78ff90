// Words as they are typed and printed.
#pragma once

#include <string>
#include <string_view>

#include "codes/core/code.hpp"

namespace fecsim {

// Reads `1101`, `12,5,9`, `0xC,0x5,0x9`, `0xC59` or `[12 5 9.0]`, with `?` for an erased symbol. Digits that nothing
// sets apart are a symbol each, unless `length` is 1. Refuses a wrong length, or a symbol that is not below q. If q is
// 11, X is 10.
Received parse_word(std::string_view text, uint64_t q, size_t length);

// The same, or if the word has a sign or a decimal point in it, soft values such as `0.9,-1.2`: one a bit, positive
// for 0. The symbols are then their signs. Refuses `1.0,0.0` if it could be either.
Received parse_received(std::string_view text, uint64_t q, size_t length);

// Soft values of bits that are whole numbers, with or without a sign.
Received parse_integer_llrs(std::string_view text, size_t length);

// `1101` if q is 2, otherwise `12,5,9`.
std::string format_word(WordView word, uint64_t q);

// The same for a word or message of a code of this shape, but `080442957X` where its words are decimal.
std::string format_word(WordView word, uint64_t q, const Shape& shape);

}  // namespace fecsim
