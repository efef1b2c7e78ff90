// What FLINT knows about polynomials over GF(p), lowest power first.
#pragma once

#include "codes/core/word.hpp"

namespace fecsim {

bool is_irreducible(size_t p, const Word& polynomial);

Word conway_polynomial(size_t p, size_t degree);

}  // namespace fecsim
