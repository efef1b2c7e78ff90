#include "codes/graph/growth_cost.hpp"

#include <cmath>

#include "codes/core/split_mix.hpp"
#include "codes/graph/triangulation.hpp"

namespace fecsim {
namespace {

// Each edge looks at all the columns that share a check with its own.
double steps_of_growth(const Positions& column_degrees, size_t rows) {
  constexpr double kStepsOfAnEdge = 1500;
  constexpr double kStepsOfAVisit = 40;
  double steps = 0;
  double edges = 0;
  for (size_t column = column_degrees.size(); column-- > 0;) {
    const auto degree = static_cast<double>(column_degrees[column]);
    const double visits = degree * (degree - 1) / 2 * edges / static_cast<double>(rows);
    steps += kStepsOfAnEdge * degree + visits * (kStepsOfAVisit + degree);
    edges += degree;
  }
  return steps;
}

// The encoder solves for the last columns, as many as there are rows, and some share of them is left to a dense system.
// That share hardly depends on the length, so a small graph shows it. Growth spreads those columns evenly over the
// rows.
double dense_share(const Positions& column_degrees, size_t rows) {
  constexpr size_t kSize = 4096;
  SplitMix random(1);
  Positions deck;
  std::vector<SparseMatrix::Indices> columns(kSize);
  for (size_t i = 0; i < kSize; ++i) {
    SparseMatrix::Indices& column = columns[i];
    for (size_t left = column_degrees[column_degrees.size() - 1 - i * rows / kSize]; left > 0; --left) {
      if (deck.empty()) deck = random_order(kSize, random.next());
      if (std::ranges::find(column, deck.back()) == column.end()) column.push_back(deck.back());
      deck.pop_back();
    }
  }
  const SparseMatrix transposed(kSize, std::move(columns));
  const Triangulation order = triangulate(transposed.transposed(), transposed, complement({}, kSize));
  return static_cast<double>(order.set_aside.size()) / kSize;
}

}  // namespace

double steps_to_prepare(const Positions& column_degrees, size_t rows) {
  constexpr size_t kFewRows = 5000;
  constexpr double kStepsOfACube = 5.5e-3;  // the dense system is usually solved twice
  const double dense = static_cast<double>(rows) * (rows > kFewRows ? dense_share(column_degrees, rows) : 1);
  return steps_of_growth(column_degrees, rows) + kStepsOfACube * std::pow(dense, 3);
}

}  // namespace fecsim
