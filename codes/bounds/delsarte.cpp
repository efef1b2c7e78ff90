// If y >= 0, and f = 1 + Σ y_k K_k is at most 0 at every distance that a code may have, then the code has at most f(0)
// words. cddlib finds the best y in rational arithmetic, and the bound comes from checking that y here.
#include "codes/bounds/delsarte.hpp"

#include <algorithm>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <vector>

#include "codes/bounds/hamming_space.hpp"

#define GMPRATIONAL
// cdd.h needs setoper.h before it.
// clang-format off
#include <cddlib/setoper.h>
#include <cddlib/cdd.h>
// clang-format on

namespace fecsim {
namespace {

// K_1(x) to K_degree(x).
using Krawtchouk = std::vector<mpz_class>;

Krawtchouk krawtchouk(size_t q, size_t n, size_t degree, size_t x) {
  const mpz_class others = q - 1;
  Krawtchouk values;
  mpz_class before = 0;
  mpz_class last = 1;
  for (size_t k = 0; k < degree; ++k) {
    values.emplace_back(((others * (n - k) + k - mpz_class(q) * x) * last - others * (n - k + 1) * before) / (k + 1));
    before = last;
    last = values.back();
  }
  return values;
}

struct Programme {
  Krawtchouk at_zero;
  std::vector<Krawtchouk> at_distances;
};

// Some best binary code of even distance has only even distances, at which K_k and K_(n - k) agree.
Programme programme_of(size_t q, size_t n, size_t d) {
  const size_t step = q == 2 ? 2 : 1;
  Programme programme{.at_zero = krawtchouk(q, n, n / step, 0), .at_distances = {}};
  for (size_t x = d; x <= n; x += step) programme.at_distances.push_back(krawtchouk(q, n, n / step, x));
  return programme;
}

std::vector<mpq_class> solve(const Programme& programme) {
  static std::mutex library;  // cddlib keeps its working memory in static variables
  const std::lock_guard lock(library);
  static std::once_flag started;
  std::call_once(started, dd_set_global_constants);

  // A row (b, a) stands for b + a y >= 0.
  const size_t unknowns = programme.at_zero.size();
  const std::unique_ptr<dd_MatrixType, decltype(&dd_FreeMatrix)> rows(
      dd_CreateMatrix(static_cast<dd_rowrange>(unknowns + programme.at_distances.size()),
                      static_cast<dd_colrange>(unknowns + 1)),
      dd_FreeMatrix);
  rows->representation = dd_Inequality;
  rows->objective = dd_LPmin;
  for (size_t k = 0; k < unknowns; ++k) {
    mpq_set_si(rows->matrix[k][k + 1], 1, 1);
    mpq_set_z(rows->rowvec[k + 1], programme.at_zero[k].get_mpz_t());
  }
  for (size_t i = 0; i < programme.at_distances.size(); ++i) {
    dd_Arow row = rows->matrix[unknowns + i];
    mpq_set_si(row[0], -1, 1);
    for (size_t k = 0; k < unknowns; ++k) mpq_set_z(row[k + 1], mpz_class(-programme.at_distances[i][k]).get_mpz_t());
  }

  dd_ErrorType error = dd_NoError;
  const std::unique_ptr<dd_LPType, decltype(&dd_FreeLPData)> lp(dd_Matrix2LP(rows.get(), &error), dd_FreeLPData);
  // dd_LPSolve would try floating point first, which these coefficients defeat.
  if (error == dd_NoError) dd_LPSolve0(lp.get(), dd_DualSimplex, &error);
  if (error != dd_NoError || lp->LPS != dd_Optimal)
    throw std::runtime_error("cddlib did not solve Delsarte's programme");
  std::vector<mpq_class> y;
  for (size_t k = 0; k < unknowns; ++k) y.emplace_back(lp->sol[k + 1]);
  return y;
}

mpz_class certified_bound(const Programme& programme, const std::vector<mpq_class>& y) {
  const auto f = [&](const Krawtchouk& values) {
    mpq_class sum = 1;
    for (size_t k = 0; k < y.size(); ++k) sum += y[k] * values[k];
    return sum;
  };
  if (std::ranges::any_of(y, [](const mpq_class& weight) { return weight < 0; }) ||
      std::ranges::any_of(programme.at_distances, [&](const Krawtchouk& values) { return f(values) > 0; })) {
    throw std::runtime_error("cddlib's solution of Delsarte's programme proves no bound");
  }
  return mpz_class(f(programme.at_zero));
}

}  // namespace

mpz_class delsarte_bound(size_t q, size_t n, size_t d) {
  if (d <= 2) return exact_power(q, n - d + 1);  // the whole space, and the words whose symbols sum to 0
  const size_t parity_bits = q == 2 ? d % 2 : 0;
  const Programme programme = programme_of(q, n + parity_bits, d + parity_bits);
  return certified_bound(programme, solve(programme));
}

}  // namespace fecsim
