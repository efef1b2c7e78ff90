// Matrices over a finite field.
#pragma once

#include "codes/algebra/field.hpp"
#include "codes/core/matrix.hpp"

namespace fecsim {

// word x matrix
Word multiply(const Field& field, WordView word, const Matrix& matrix);

// Gauss-Jordan elimination that takes its pivots from `columns`, in that order. Afterwards column pivots[i] is the
// i-th unit vector, and the rows after the last pivot's are zero in all of `columns`.
Positions row_reduce(const Field& field, Matrix& matrix, const Positions& columns);
// The same with all columns, from the left.
Positions row_reduce(const Field& field, Matrix& matrix);

// The matrix must be square and regular.
Matrix inverse(const Field& field, const Matrix& matrix);

}  // namespace fecsim
