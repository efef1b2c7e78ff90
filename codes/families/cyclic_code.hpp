// What the cyclic, BCH and residue families share.
#pragma once

#include "codes/algebra/splitting_field.hpp"
#include "codes/core/arguments.hpp"
#include "codes/families/algebraic_code.hpp"

namespace fecsim {

// The field of the roots of x^n - shift, by `field_poly`, which is recorded. Refuses an n that shares a factor with q,
// or whose field is too large.
SplittingField splitting_field_from(Arguments& arguments, const Field& field, size_t n, Symbol shift = 1);
// The same with the default polynomial, and nothing in place of a refusal.
std::optional<SplittingField> usual_splitting_field(const Field& field, size_t n, Symbol shift);

// x^n - shift
Polynomial cyclic_modulus(const Field& field, size_t n, Symbol shift);

// The multiples of a monic divisor of x^n - shift, of which nothing more is known.
std::unique_ptr<AlgebraicCode> cyclic_code(const Field& field, size_t n, Symbol shift, const Polynomial& generator);
// The code with these zeros, which include their conjugates. `run` is among them, and bounds the distance.
std::unique_ptr<AlgebraicCode> cyclic_code(const SplittingField& roots, const ZeroSet& zeros, const ZeroRun& run);
// Its words that are zero in all but the last n positions, without those zeros.
std::unique_ptr<AlgebraicCode> shortened_cyclic_code(const SplittingField& roots, const ZeroSet& zeros,
                                                     const ZeroRun& run, size_t n);

}  // namespace fecsim
