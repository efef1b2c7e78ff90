// The parameters that choose a code's field.
#pragma once

#include "codes/algebra/polynomial.hpp"
#include "codes/core/arguments.hpp"

namespace fecsim {

// `parameters`, followed by those of the field.
std::vector<Parameter> with_field(std::vector<Parameter> parameters);

// The field of q elements. Records its polynomial unless q is prime.
Field field_from(Arguments& arguments);
// The field of `size` elements that `field_poly` is for, where that is not the alphabet.
Field field_from(Arguments& arguments, size_t size);

// The argument `name` as elements of the field; -a is the negative of a. The argument is rewritten in that form.
Word symbols_over(const Field& field, Arguments& arguments, const std::string& name);
Polynomial polynomial_over(const Field& field, Arguments& arguments, const std::string& name);

// The argument `name`, whose entries must be in the field.
const Matrix& matrix_over(const Field& field, const Arguments& arguments, const std::string& name);

}  // namespace fecsim
