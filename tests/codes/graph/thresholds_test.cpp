#include "codes/graph/thresholds.hpp"

#include <fmt/ranges.h>

#include "codes/positions/graph_behind.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/random_graphs.hpp"

namespace fecsim {
namespace {

using EdgeCounts = std::vector<Positions>;

Ensemble ensemble_named(const std::string& code) { return ensemble_of(tanner_graph_of(*parse_code(code)).value()); }

double limit_on(Noise noise, const Ensemble& ensemble) {
  Budget budget = Budget::of_steps(2e10);
  return threshold_of(ensemble, noise, budget).noise.value();
}

// Each edge becomes a random permutation, so nothing but the graph shows the protograph.
TannerGraph lifted_at_random(const EdgeCounts& base, size_t z, SplitMix& random) {
  std::vector<SparseMatrix::Indices> rows(base.size() * z);
  for (size_t row = 0; row < base.size(); ++row) {
    for (size_t column = 0; column < base[0].size(); ++column) {
      Positions order = complement({}, z);
      for (size_t i = 1; i < z; ++i) std::swap(order[i], order[random.below(i + 1)]);
      for (size_t i = 0; i < z * base[row][column]; ++i)
        rows[row * z + i % z].push_back(column * z + order[(i + i / z) % z]);
    }
  }
  return {SparseMatrix(base[0].size() * z, std::move(rows)), Positions(base[0].size() * z, 1)};
}

// The recursion on each edge of the protograph, as it is defined.
bool clears_erasures(const EdgeCounts& base, double p) {
  std::vector<std::pair<size_t, size_t>> edges;
  for (size_t row = 0; row < base.size(); ++row) {
    for (size_t column = 0; column < base[0].size(); ++column)
      edges.insert(edges.end(), base[row][column], {row, column});
  }
  std::vector<double> to_columns(edges.size(), 1);
  for (size_t iteration = 0; iteration < 3000; ++iteration) {
    std::vector<double> to_checks(edges.size(), p);
    for (size_t i = 0; i < edges.size(); ++i) {
      for (size_t j = 0; j < edges.size(); ++j)
        to_checks[i] *= j != i && edges[j].second == edges[i].second ? to_columns[j] : 1;
    }
    for (size_t i = 0; i < edges.size(); ++i) {
      double known = 1;
      for (size_t j = 0; j < edges.size(); ++j)
        known *= j != i && edges[j].first == edges[i].first ? 1 - to_checks[j] : 1;
      to_columns[i] = 1 - known;
    }
    if (std::ranges::max(to_columns) < 1e-9) return true;
  }
  return false;
}

std::string coupled_3_6(size_t length) {
  SplitMix random(2);
  std::vector<std::vector<int>> base(length + 2, std::vector<int>(2 * length, -1));
  for (size_t column = 0; column < 2 * length; ++column) {
    for (size_t row = column / 2; row < column / 2 + 3; ++row) base[row][column] = static_cast<int>(random.below(31));
  }
  return fmt::format(R"({{"type": "ldpc", "base": {}, "lifting": 31}})", base);
}

}  // namespace

// Errors grow again unless B (dc - 1) < 1, where B is the channel's Bhattacharyya parameter.
TEST_CASE("with columns of degree two the threshold is the limit of stability") {
  for (const double dc : {3, 4, 8}) {
    const Ensemble ensemble = ensemble_named(fmt::format("ldpc_random:n=240,dv=2,dc={}", dc));
    const double b = 1 / (dc - 1);
    for (const auto& [noise, limit] : {std::pair{Noise::erasures, b},
                                       {Noise::flips, (1 - std::sqrt(1 - b * b)) / 2},
                                       {Noise::gaussian, std::sqrt(-0.5 / std::log(b))}}) {
      CAPTURE(dc, noise);
      CHECK(limit_on(noise, ensemble) <= limit);
      CHECK(limit_on(noise, ensemble) > 0.995 * limit);
    }
  }
}

// Kudekar, Richardson and Urbanke give 0.48815 for a long chain.
TEST_CASE("a coupled base matrix of any length has the threshold of its chain") {
  for (const size_t length : {20, 80}) {
    const Ensemble ensemble = ensemble_named(coupled_3_6(length));
    CHECK(ensemble.is_protograph);
    CHECK_THAT(limit_on(Noise::erasures, ensemble), WithinAbs(0.4882, 3e-4));
  }
}

TEST_CASE("a lifting has the threshold of the recursion on its protograph") {
  SplitMix random(3);
  for (size_t round = 0; round < 20; ++round) {
    EdgeCounts base(3, Positions(6));
    for (size_t column = 0; column < 6; ++column) {
      for (size_t edges = 2 + random.below(3); edges > 0; --edges)
        ++base[(column + edges * random.below(2)) % 3][column];
    }
    const double threshold = limit_on(Noise::erasures, ensemble_of(lifted_at_random(base, 12, random)));
    CAPTURE(base, threshold);
    CHECK(clears_erasures(base, 0.99 * threshold));
    CHECK(!clears_erasures(base, 1.002 * threshold));
  }
}

TEST_CASE("one more or one fewer bit hardly moves a threshold") {
  for (const char* code : {"ldpc_random:n=504", "ldpc_wifi:n=648,rate=1/2", "ldpc_dvbs2:n=16200,rate=2/3"}) {
    const Ensemble whole = ensemble_named(code);
    for (const char* change : {R"("extend")", R"("shorten", "positions": [0])", R"("puncture", "positions": [500])"}) {
      const Ensemble changed = ensemble_named(fmt::format(R"({{"type": {}, "code": "{}"}})", change, code));
      CAPTURE(code, change);
      CHECK(changed.is_protograph == whole.is_protograph);
      CHECK_THAT(limit_on(Noise::erasures, changed), WithinAbs(limit_on(Noise::erasures, whole), 2e-3));
    }
  }
}

TEST_CASE("a graph whose bits stay in doubt has no threshold, and a search that runs out says so") {
  Budget ample = Budget::unlimited();
  const Threshold none =
      threshold_of(ensemble_named(R"({"type": "ldpc", "base": [[0, 1, 2]], "lifting": 5})"), Noise::erasures, ample);
  CHECK((!none.noise && !none.ran_out));
  Budget scant = Budget::of_steps(1e5);
  const Threshold cut_short = threshold_of(ensemble_named("ldpc_random:n=96"), Noise::gaussian, scant);
  CHECK((!cut_short.noise && cut_short.ran_out));
}

}  // namespace fecsim
