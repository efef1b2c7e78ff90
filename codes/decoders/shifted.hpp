// Decoding a code that is a linear code plus one fixed word.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

inline bool is_shifted(const Code& code) { return &code.unshifted() != &code; }

// Takes the shift off, runs `inner`, which is a decoder of `code.unshifted()`, and puts the shift back.
std::unique_ptr<Decoder> with_shift_of(const Code& code, std::shared_ptr<const Decoder> inner);

}  // namespace fecsim
