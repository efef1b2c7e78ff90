#include "codes/families/alphabet.hpp"

namespace fecsim {

std::vector<Parameter> with_field(std::vector<Parameter> parameters) {
  parameters.push_back(Parameter::integer("q", "alphabet size", 2, 2).defaults_to(2));
  return parameters;
}

Field field_from(Arguments&) { return Field::binary(); }

const Matrix& matrix_over(const Field& field, const Arguments& arguments, const std::string& name) {
  const Matrix& matrix = arguments.matrix(name);
  for (size_t i = 0; i < matrix.rows(); ++i) {
    for (size_t j = 0; j < matrix.columns(); ++j) {
      if (matrix[i][j] < field.q()) continue;
      arguments.refuse(name, "row {}, column {} holds {}, but with q = {} symbols run from 0 to {}", i + 1, j + 1,
                       matrix[i][j], field.q(), field.q() - 1);
    }
  }
  return matrix;
}

}  // namespace fecsim
