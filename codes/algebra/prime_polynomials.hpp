// What FLINT knows about polynomials over GF(p), lowest power first.
#pragma once

#include "codes/core/word.hpp"

namespace fecsim {

bool is_irreducible(size_t p, const Word& polynomial);

// Empty where FLINT lists none; it lists one for every field of up to 2^16 elements.
Word conway_polynomial(size_t p, size_t degree);

}  // namespace fecsim
