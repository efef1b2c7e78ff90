// Product codes: an array, sent row by row, whose rows are words of one linear code and whose columns are of another.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/core/parameter.hpp"

namespace fecsim {

struct Product {
  Part rows;
  Part columns;
  size_t iterations;

  const SystematicForm& row_form() const { return as_linear(*rows.code())->form(); }
  const SystematicForm& column_form() const { return as_linear(*columns.code())->form(); }
  // Where the symbols of each line stand in the word.
  std::vector<Positions> all_rows() const;
  std::vector<Positions> all_columns() const;
  // The lanes in which some row is no codeword.
  Row wrong_rows(const Batch& words) const;
};

// Null for any other code.
const Product* as_product(const Code& code);

}  // namespace fecsim
