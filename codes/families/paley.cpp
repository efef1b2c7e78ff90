#include "codes/families/paley.hpp"

#include <Eigen/Core>
#include <unsupported/Eigen/KroneckerProduct>

#include "codes/algebra/field.hpp"

namespace fecsim {
namespace {

using Signs = Eigen::MatrixXi;

bool is_field_size(size_t q, size_t residue) { return q % 4 == residue && characteristic_of(q) != 0; }
bool suits_first_construction(size_t n) { return is_field_size(n - 1, 3); }
bool suits_second_construction(size_t n) { return n % 2 == 0 && n > 4 && is_field_size(n / 2 - 1, 1); }

// The least order that is one side of a product of order n, or 0.
size_t kronecker_factor(size_t n) {
  for (size_t factor = 2; factor * factor <= n; factor += 2) {
    if (n % factor == 0 && reaches_hadamard_order(factor) && reaches_hadamard_order(n / factor)) return factor;
  }
  return 0;
}

// Entry (a, b) is 1 if a - b is a nonzero square in GF(q), and -1 if it is no square.
Signs paley_matrix(size_t q) {
  const Field& field = Field::of(q);
  Signs matrix = Signs::Zero(static_cast<int>(q), static_cast<int>(q));
  for (Symbol b = 0; b < q; ++b) {
    for (Symbol a = 0; a < q; ++a) {
      if (a != b) matrix(a, b) = field.log(field.subtract(a, b)) % 2 == 0 ? 1 : -1;
    }
  }
  return matrix;
}

// C C^T = q I. It is symmetric if -1 is a square, and otherwise antisymmetric.
Signs conference_matrix(size_t q) {
  const auto size = static_cast<int>(q);
  Signs matrix = Signs::Ones(size + 1, size + 1);
  matrix.col(0).setConstant(q % 4 == 1 ? 1 : -1);
  matrix(0, 0) = 0;
  matrix.bottomRightCorner(size, size) = paley_matrix(q);
  return matrix;
}

Signs kronecker(const Signs& left, const Signs& right) { return Eigen::kroneckerProduct(left, right); }

Signs hadamard_matrix(size_t n) {
  const auto order = static_cast<int>(n);
  if (n == 2) return Signs{{1, 1}, {1, -1}};
  if (suits_first_construction(n)) return conference_matrix(n - 1) + Signs::Identity(order, order);
  if (suits_second_construction(n)) {
    return kronecker(conference_matrix(n / 2 - 1), hadamard_matrix(2)) +
           kronecker(Signs::Identity(order / 2, order / 2), Signs{{1, -1}, {-1, -1}});
  }
  const size_t factor = kronecker_factor(n);
  return kronecker(hadamard_matrix(factor), hadamard_matrix(n / factor));
}

}  // namespace

bool reaches_hadamard_order(size_t n) {
  if (n == 0 || n % 4 != 0) return n == 2;
  return suits_first_construction(n) || suits_second_construction(n) || kronecker_factor(n) != 0;
}

Matrix hadamard_words(size_t n) {
  const Signs signs = hadamard_matrix(n);
  Matrix words(2 * n, n);
  for (Symbol i = 0; i < n; ++i) {
    for (Symbol j = 0; j < n; ++j) {
      const int normalised = signs(i, j) * signs(i, 0) * signs(0, j) * signs(0, 0);
      words[normalised < 0 ? i : n + i][j] = 1;
    }
  }
  return words;
}

Matrix conference_words(size_t n) {
  const Signs paley = paley_matrix(n);
  Matrix words(2 * n + 2, n);
  for (Symbol i = 0; i < n; ++i) {
    for (Symbol j = 0; j < n; ++j) {
      words[1 + i][j] = paley(i, j) >= 0 ? 1 : 0;
      words[1 + n + i][j] = paley(i, j) <= 0 ? 1 : 0;
    }
  }
  std::ranges::fill(words[2 * n + 1], 1);
  return words;
}

}  // namespace fecsim
