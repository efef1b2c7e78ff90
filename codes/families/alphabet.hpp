// The parameters that choose a code's field.
#pragma once

#include "codes/algebra/extension.hpp"
#include "codes/algebra/polynomial.hpp"
#include "codes/core/arguments.hpp"

namespace fecsim {

// `parameters`, followed by those of the field.
std::vector<Parameter> with_field(std::vector<Parameter> parameters);
Parameter field_poly_parameter();
Parameter extension_degree_parameter();

// The field of q elements. Records its polynomial unless q is prime.
Field field_from(Arguments& arguments);
// The field of `size` elements that `field_poly` is for, where that is not the alphabet.
Field field_from(Arguments& arguments, size_t size);
// `field_poly`, which must define a field of the same size as `usual` does, or else `usual`, which is recorded.
Polynomial modulus_from(Arguments& arguments, size_t p, const Polynomial& usual);

// The field of q elements where `field_poly` is for an extension of it, and so applies only if the two are one.
Field subfield_from(Arguments& arguments);
// GF(q) within GF(q^m).
Extension extension_from(Arguments& arguments);

// The argument `name` as elements of the field; -a is the negative of a. The argument is rewritten in that form.
Word symbols_over(const Field& field, Arguments& arguments, const std::string& name);
// The same, for a list of points: it refuses a repeat.
Word distinct_symbols_over(const Field& field, Arguments& arguments, const std::string& name);
Polynomial polynomial_over(const Field& field, Arguments& arguments, const std::string& name);

// The argument `name`, whose entries must be in the field.
const Matrix& matrix_over(const Field& field, const Arguments& arguments, const std::string& name);

// 2^m for a binary `field_poly` of degree m > 1.
std::optional<size_t> size_implied_by_field_poly(const Arguments& arguments);

// For a matrix with more rows than a code's can need.
void remark_if_tall(const Arguments& arguments, const std::string& name, size_t rows, size_t columns);

}  // namespace fecsim
