// Products in GF(2^m), for m up to 16. A symbol is m rows, the highest power first.
#pragma once

#include "codes/core/row.hpp"

namespace fecsim {

struct BinaryModulus {
  size_t m;
  uint32_t low_terms;  // what x^m reduces to
};

// Symbol by symbol; or, if `a` is one symbol, that times each of `b`. The product may be one of the factors.
void multiply_polynomials(const BinaryModulus& modulus, ConstRows a, ConstRows b, Rows product);

// The sum of the products, as one symbol.
void dot_polynomials(const BinaryModulus& modulus, ConstRows a, ConstRows b, Rows sum);

}  // namespace fecsim
