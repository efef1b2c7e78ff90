// Paley's matrices of quadratic characters, and the Hadamard matrices that come from them.
#pragma once

#include "codes/core/matrix.hpp"

namespace fecsim {

// Whether Paley's two constructions and Kronecker products give a Hadamard matrix of this order.
bool reaches_hadamard_order(size_t n);

// The rows of such a matrix, whose first row and column are +1, and then those of its negative; +1 is written as 0.
Matrix hadamard_words(size_t n);

// Zero, the rows of (S + I + J)/2 and of (-S + I + J)/2, and all ones. n is a prime power that is 1 modulo 4.
Matrix conference_words(size_t n);

}  // namespace fecsim
