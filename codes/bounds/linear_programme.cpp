#include "codes/bounds/linear_programme.hpp"

#include <algorithm>
#include <memory>
#include <mutex>
#include <optional>
#include <stdexcept>

#define GMPRATIONAL
// cdd.h needs setoper.h before it.
// clang-format off
#include <cddlib/setoper.h>
#include <cddlib/cdd.h>
// clang-format on

namespace fecsim {
namespace {

using CddMatrix = std::unique_ptr<dd_MatrixType, decltype(&dd_FreeMatrix)>;
using CddProgramme = std::unique_ptr<dd_LPType, decltype(&dd_FreeLPData)>;

struct Solution {
  std::vector<mpq_class> unknowns;
  std::vector<mpq_class> row_prices;
};

// `first`, then the rest of 0 to count - 1.
std::vector<size_t> completed(std::vector<size_t> first, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    if (std::ranges::count(first, i) == 0) first.push_back(i);
  }
  return first;
}

// A row (b, a) stands for b + a · z >= 0. The signs of the unknowns come last.
CddMatrix matrix_of(const LinearProgramme& programme, const std::vector<size_t>& unknowns,
                    const std::vector<size_t>& rows) {
  const size_t signs = unknowns.size() - programme.free_unknowns;
  CddMatrix matrix(
      dd_CreateMatrix(static_cast<dd_rowrange>(rows.size() + signs), static_cast<dd_colrange>(unknowns.size() + 1)),
      dd_FreeMatrix);
  matrix->representation = dd_Inequality;
  matrix->objective = dd_LPmin;
  for (size_t i = 0; i < rows.size(); ++i) mpq_set_si(matrix->matrix[i][0], programme.limit, 1);
  for (size_t j = 0; j < unknowns.size(); ++j) {
    mpq_set_z(matrix->rowvec[j + 1], programme.cost[unknowns[j]].get_mpz_t());
    for (size_t i = 0; i < rows.size(); ++i) {
      mpq_set_z(matrix->matrix[i][j + 1], mpz_class(-programme.rows[rows[i]][unknowns[j]]).get_mpz_t());
    }
  }
  for (size_t i = 0; i < signs; ++i) mpq_set_si(matrix->matrix[rows.size() + i][programme.free_unknowns + i + 1], 1, 1);
  return matrix;
}

// With the other unknowns held at 0. cddlib starts from the vertex that the first of `rows` give.
std::optional<Solution> solve(const LinearProgramme& programme, const std::vector<size_t>& unknowns,
                              const std::vector<size_t>& rows) {
  static std::mutex library;  // cddlib keeps its working memory in static variables
  const std::lock_guard lock(library);
  static std::once_flag started;
  std::call_once(started, dd_set_global_constants);

  dd_ErrorType error = dd_NoError;
  const CddProgramme lp(dd_Matrix2LP(matrix_of(programme, unknowns, rows).get(), &error), dd_FreeLPData);
  // dd_LPSolve would try doubles first, which Krawtchouk's coefficients defeat.
  if (error == dd_NoError) dd_LPSolve0(lp.get(), dd_DualSimplex, &error);
  if (error != dd_NoError || lp->LPS != dd_Optimal) return {};

  Solution solution{std::vector<mpq_class>(programme.cost.size()), std::vector<mpq_class>(rows.size())};
  for (size_t j = 0; j < unknowns.size(); ++j) {
    solution.unknowns[unknowns[j]] = mpq_class(lp->sol[j + 1]);
    const auto tight = static_cast<size_t>(lp->nbindex[j + 2] - 1);
    if (tight < rows.size()) solution.row_prices[rows[tight]] = abs(mpq_class(lp->dsol[j + 1]));
  }
  return solution;
}

// Whether no unknown, even one that was held at 0, would lower the cost.
bool is_optimal(const LinearProgramme& programme, const Solution& solution) {
  for (size_t j = 0; j < programme.cost.size(); ++j) {
    mpq_class cost = programme.cost[j];
    for (size_t i = 0; i < programme.rows.size(); ++i) cost += solution.row_prices[i] * programme.rows[i][j];
    if (cost < 0) return false;
  }
  return true;
}

}  // namespace

std::vector<mpq_class> minimise(const LinearProgramme& programme, const Vertex& guess) {
  const std::vector<size_t> rows = completed(guess.rows, programme.rows.size());
  std::optional<Solution> solution = solve(programme, guess.unknowns, rows);
  if (!solution || !is_optimal(programme, *solution)) {
    solution = solve(programme, completed({}, programme.cost.size()), rows);
  }
  if (!solution) throw std::runtime_error("cddlib found no optimum");
  return solution->unknowns;
}

}  // namespace fecsim
