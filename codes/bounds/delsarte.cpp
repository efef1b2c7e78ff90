// If y >= 0, and f = 1 + Σ y_k K_k is at most 0 at every distance that a code may have, then the code has at most f(0)
// words. The solver finds the best such f, and the bound comes from checking it here.
#include "codes/bounds/delsarte.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "codes/bounds/hamming_space.hpp"
#include "codes/bounds/linear_programme.hpp"

namespace fecsim {
namespace {

// K_1(x) to K_degree(x).
using Krawtchouk = std::vector<mpz_class>;

Krawtchouk krawtchouk(size_t q, size_t n, size_t degree, size_t x) {
  Krawtchouk values;
  for_each_krawtchouk(q, n, x, degree, 1, [&](size_t j, const mpz_class& value) {
    if (j > 0) values.push_back(value);
  });
  return values;
}

// The least cost, once its solution is seen to meet every constraint.
mpq_class certified_minimum(const LinearProgramme& programme, const Vertex& guess) {
  const std::vector<mpq_class> z = minimise(programme, guess);
  const auto times_z = [&](const Krawtchouk& row) {
    return std::inner_product(z.begin(), z.end(), row.begin(), mpq_class(0));
  };
  const auto signed_unknowns = z.begin() + static_cast<ptrdiff_t>(programme.free_unknowns);
  if (std::any_of(signed_unknowns, z.end(), [](const mpq_class& value) { return value < 0; }) ||
      std::ranges::any_of(programme.rows, [&](const Krawtchouk& row) { return times_z(row) > programme.limit; })) {
    throw std::runtime_error("the solution of Delsarte's programme proves no bound");
  }
  return times_z(programme.cost);
}

// The unknowns are the y_k. Some best binary code of even distance has only even distances, at which K_k and
// K_(n - k) agree.
LinearProgramme in_coefficients(size_t q, size_t n, size_t d) {
  const size_t step = q == 2 ? 2 : 1;
  LinearProgramme programme{.cost = krawtchouk(q, n, n / step, 0), .rows = {}, .limit = -1};
  for (size_t x = d; x <= n; x += step) programme.rows.push_back(krawtchouk(q, n, n / step, x));
  return programme;
}

// The unknowns are z_x = -f(x) / f(0). The transform is its own inverse, so y_k = (1 - Σ z_x K_x(k)) f(0) / q^n,
// and y_0 = 1 gives f(0).
LinearProgramme in_values(size_t q, size_t n, size_t d) {
  LinearProgramme programme{.cost = krawtchouk(q, n, n, 0), .rows = {}, .limit = 1, .free_unknowns = d - 1};
  for (size_t k = 1; k <= n; ++k) programme.rows.push_back(krawtchouk(q, n, n, k));
  return programme;
}

// The same f as a vertex of `in_values`, where unknowns and rows change places.
Vertex vertex_in_values(const Vertex& vertex, size_t n, size_t d) {
  Vertex swapped;
  for (size_t i = 1; i <= n; ++i) {
    if (i < d || std::ranges::count(vertex.rows, i - d) == 0) swapped.unknowns.push_back(i - 1);
    if (std::ranges::count(vertex.unknowns, i - 1) == 0) swapped.rows.push_back(i - 1);
  }
  return swapped;
}

}  // namespace

mpz_class delsarte_bound(size_t q, size_t n, size_t d) {
  // Here the distances of an MDS code satisfy the programme, whether or not such a code exists.
  if (d <= 2 || q >= std::max(d, n - d + 2)) return exact_power(q, n - d + 1);

  const size_t parity_bits = q == 2 ? d % 2 : 0;
  const LinearProgramme programme = in_coefficients(q, n + parity_bits, d + parity_bits);
  const Vertex guess = guess_optimum(programme);
  // The work grows steeply with the unknowns that are not 0, and one of the two forms has at most n / 2.
  if (q == 2 || 2 * guess.unknowns.size() <= n) return mpz_class(1 + certified_minimum(programme, guess));
  return mpz_class(exact_power(q, n) / (1 - certified_minimum(in_values(q, n, d), vertex_in_values(guess, n, d))));
}

}  // namespace fecsim
