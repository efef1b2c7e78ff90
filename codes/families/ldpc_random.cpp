// Random LDPC codes with given degrees.
#include <cmath>
#include <numeric>

#include "codes/core/family.hpp"
#include "codes/graph/edge_growth.hpp"
#include "codes/graph/growth_cost.hpp"
#include "codes/graph/sparse_code.hpp"

namespace fecsim {
namespace {

constexpr int64_t kLargestDegree = 1000;
constexpr double kMostStepsToPrepare = 1.5e10;

// The share of the nodes that have each degree, from 1 up. A list gives the shares of the edges instead.
Reals shares_of_nodes(Arguments& arguments, const char* regular, size_t usual, const char* irregular) {
  if (!arguments.has(irregular)) {
    Reals shares(arguments.count_or(regular, usual));
    shares.back() = 1;
    return shares;
  }
  arguments.one_of({regular, irregular});
  Reals shares = arguments.reals(irregular);
  if (const double sum = std::accumulate(shares.begin(), shares.end(), 0.0); std::abs(sum - 1) > 1e-2)
    arguments.refuse(irregular, "the shares add up to {:.6g}, not 1", sum);
  if (shares.size() > kLargestDegree) arguments.refuse(irregular, "degrees above {} are not sparse", kLargestDegree);
  for (size_t i = 0; i < shares.size(); ++i) shares[i] /= static_cast<double>(i + 1);
  const double nodes = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= nodes;
  return shares;
}

// The highest degrees first.
Positions degrees_of_nodes(const Reals& shares, size_t count) {
  Positions degrees;
  double so_far = 0;
  for (size_t degree = shares.size(); degree > 0; --degree) {
    so_far += shares[degree - 1];
    degrees.resize(std::min<size_t>(count, std::lround(so_far * static_cast<double>(count))), degree);
  }
  return degrees;
}

size_t sum_of(const Positions& degrees) { return std::accumulate(degrees.begin(), degrees.end(), size_t{0}); }

// Where the edges do not come out even, some rows get one more or one less.
Positions row_degrees_for(size_t edges, const Reals& shares) {
  double mean = 0;
  for (size_t i = 0; i < shares.size(); ++i) mean += shares[i] * static_cast<double>(i + 1);
  Positions degrees = degrees_of_nodes(shares, std::max<size_t>(1, std::lround(static_cast<double>(edges) / mean)));
  for (size_t i = 0, sum = sum_of(degrees); sum != edges; i = (i + 1) % degrees.size()) {
    sum < edges ? (++degrees[degrees.size() - 1 - i], ++sum) : (--degrees[i], --sum);
  }
  return degrees;
}

// Gives the way out as a length of two digits.
void require_quick_preparation(Arguments& arguments, const Reals& shares, size_t n, size_t rows) {
  const auto steps_at = [&](size_t length) {
    return steps_to_prepare(degrees_of_nodes(shares, length), std::max<size_t>(1, rows * length / n));
  };
  const double steps = steps_at(n);
  if (steps <= kMostStepsToPrepare) return;
  const auto unit_of = [](size_t length) {
    return static_cast<size_t>(std::pow(10, std::max(0.0, std::floor(std::log10(length)) - 1)));
  };
  size_t length = n;
  for (double over = steps / kMostStepsToPrepare; over > 1; over = steps_at(length) / kMostStepsToPrepare) {
    length = static_cast<size_t>(0.99 * static_cast<double>(length) / std::cbrt(over));
    length -= length % unit_of(length);
  }
  arguments.refuse("n",
                   "{} with these degrees would take about {:.0f} s to prepare, and the limit is {:.0f} s; use n up to "
                   "{}, lower degrees, or ldpc_protograph",
                   n, steps / 1e9, kMostStepsToPrepare / 1e9, length);
}

std::unique_ptr<Code> make_ldpc_random(Arguments& arguments) {
  const size_t n = arguments.count("n");
  const Reals shares = shares_of_nodes(arguments, "dv", 3, "lambda");
  const Positions columns = degrees_of_nodes(shares, n);
  const size_t edges = sum_of(columns);
  if (edges > kMaxOnes) arguments.refuse("n", "these degrees make {} ones, above the limit of {}", edges, kMaxOnes);
  const Positions rows = row_degrees_for(edges, shares_of_nodes(arguments, "dc", 6, "rho"));
  if (rows.size() >= n)
    refuse(
        "these degrees make {} checks on {} bits, which leaves no message; the rows need a higher degree than the "
        "columns",
        rows.size(), n);
  if (columns.front() > rows.size() || std::ranges::max(rows) > n)
    arguments.refuse("n", "{} is too short for these degrees", n);
  require_quick_preparation(arguments, shares, n, rows.size());
  return std::make_unique<SparseCode>(grow_edges(columns, rows, arguments.count("seed")));
}

}  // namespace

CodeFamily ldpc_random_family() {
  return {
      {.name = "ldpc_random",
       .summary =
           "A random LDPC code, grown edge by edge so that its cycles are long (PEG). By default it is (3,6)-regular.",
       .parameters =
           {Parameter::integer("n", "length", 2, kMaxSparseLength),
            Parameter::integer("dv", "column degree", 1, kLargestDegree).optional(),
            Parameter::integer("dc", "row degree", 2, kLargestDegree).optional(),
            Parameter::probabilities("lambda", "or the share of the edges in columns of degree 1, 2, 3...").optional(),
            Parameter::probabilities("rho", "or the same for rows").optional(),
            Parameter::integer("seed", "chooses the code", 0, INT32_MAX).defaults_to(1)},
       .example = R"({"type": "ldpc_random", "n": 96, "dv": 3, "dc": 6})"},
      make_ldpc_random};
}

}  // namespace fecsim
