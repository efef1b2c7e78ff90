// The dual simplex method in long floating point. A rational pivot is far dearer, and doubles cannot hold the range of
// Krawtchouk's coefficients.
#include <algorithm>
#include <numeric>
#include <optional>

#include "codes/bounds/linear_programme.hpp"

namespace fecsim {
namespace {

constexpr size_t kPivotsPerRow = 50;  // ends a cycle

// Row i gives the variable `basic[i]` as its last cell plus multiples of the `nonbasic` ones, and the last row gives
// the cost. The unknowns are numbered first, then the slack of each row.
struct Tableau {
  std::vector<std::vector<mpf_class>> cells;
  std::vector<size_t> basic;
  std::vector<size_t> nonbasic;
  mpf_class noise;

  Tableau(const LinearProgramme& programme, size_t precision)
      : basic(programme.rows.size()), nonbasic(programme.cost.size()), noise(mpf_class(1) >> precision / 2) {
    std::iota(nonbasic.begin(), nonbasic.end(), 0);
    std::iota(basic.begin(), basic.end(), nonbasic.size());
    const auto add_row = [&](const std::vector<mpz_class>& factors, int sign, int constant) {
      std::vector<mpf_class>& row = cells.emplace_back();
      for (const mpz_class& factor : factors) row.emplace_back(mpz_class(sign * factor), precision);
      row.emplace_back(constant, precision);
    };
    for (const auto& row : programme.rows) add_row(row, -1, programme.limit);
    add_row(programme.cost, 1, 0);
  }

  std::optional<size_t> most_violated_row() const {
    const auto worst = std::min_element(cells.begin(), cells.end() - 1,
                                        [](const auto& a, const auto& b) { return a.back() < b.back(); });
    if (worst->back() > -noise) return {};
    return worst - cells.begin();
  }

  std::optional<size_t> cheapest_column(size_t row) const {
    const std::vector<mpf_class>& gain = cells[row];
    const std::vector<mpf_class>& cost = cells.back();
    std::optional<size_t> best;
    for (size_t j = 0; j < nonbasic.size(); ++j) {
      if (gain[j] > noise && (!best || cost[j] * gain[*best] < cost[*best] * gain[j])) best = j;
    }
    return best;
  }

  void pivot(size_t row, size_t column) {
    std::vector<mpf_class>& solved = cells[row];
    const mpf_class factor = -1 / solved[column];
    solved[column] = -1;
    for (mpf_class& cell : solved) cell *= factor;
    mpf_class product = factor;
    for (std::vector<mpf_class>& other : cells) {
      if (&other == &solved) continue;
      const mpf_class share = other[column];
      other[column] = 0;
      for (size_t j = 0; j < other.size(); ++j) {
        product = share * solved[j];
        other[j] += product;
      }
    }
    std::swap(basic[row], nonbasic[column]);
  }
};

}  // namespace

Vertex guess_optimum(const LinearProgramme& programme) {
  Tableau tableau(programme, 128 + 4 * mpz_sizeinbase(std::ranges::max(programme.cost).get_mpz_t(), 2));
  for (size_t pivots = 0; pivots < kPivotsPerRow * programme.rows.size(); ++pivots) {
    const std::optional<size_t> row = tableau.most_violated_row();
    if (!row) break;
    const std::optional<size_t> column = tableau.cheapest_column(*row);
    if (!column) break;
    tableau.pivot(*row, *column);
  }
  const size_t unknowns = programme.cost.size();
  Vertex vertex;
  for (const size_t variable : tableau.basic) {
    if (variable < unknowns) vertex.unknowns.push_back(variable);
  }
  for (const size_t variable : tableau.nonbasic) {
    if (variable >= unknowns) vertex.rows.push_back(variable - unknowns);
  }
  std::ranges::sort(vertex.unknowns);
  std::ranges::sort(vertex.rows);
  return vertex;
}

}  // namespace fecsim
