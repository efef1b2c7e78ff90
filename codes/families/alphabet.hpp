// The parameters that choose a code's field.
#pragma once

#include "codes/algebra/field.hpp"
#include "codes/core/arguments.hpp"

namespace fecsim {

// `parameters`, followed by those of the field.
std::vector<Parameter> with_field(std::vector<Parameter> parameters);

Field field_from(Arguments& arguments);

// The argument `name`, whose entries must be in the field.
const Matrix& matrix_over(const Field& field, const Arguments& arguments, const std::string& name);

}  // namespace fecsim
