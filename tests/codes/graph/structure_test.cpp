#include "codes/graph/graph_report.hpp"
#include "codes/positions/graph_behind.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/random_graphs.hpp"

namespace fecsim {
namespace {

// Walks every simple path from each cycle's least node, so it meets the cycle once in each direction.
class CycleWalk {
 public:
  explicit CycleWalk(const SparseMatrix& checks) : neighbours_(checks.columns() + checks.rows()) {
    for (size_t row = 0; row < checks.rows(); ++row) {
      for (const size_t column : checks[row]) {
        neighbours_[column].push_back(checks.columns() + row);
        neighbours_[checks.columns() + row].push_back(column);
      }
    }
  }

  uint64_t cycles_of(size_t length) const {
    uint64_t closed = 0;
    for (size_t start = 0; start < neighbours_.size(); ++start) closed += extend({start}, length);
    return closed / 2;
  }

 private:
  uint64_t extend(const Positions& path, size_t length) const {
    uint64_t closed = 0;
    for (const size_t next : neighbours_[path.back()]) {
      if (path.size() == length) closed += next == path[0] ? 1 : 0;
      if (path.size() == length || next < path[0] || std::ranges::count(path, next) != 0) continue;
      Positions longer = path;
      longer.push_back(next);
      closed += extend(longer, length);
    }
    return closed;
  }

  std::vector<Positions> neighbours_;
};

GraphReport report_of(const std::string& code) {
  Budget budget = Budget::of_steps(2e10);
  return report_on(tanner_graph_of(*parse_code(code)).value(), budget);
}

}  // namespace

TEST_CASE("short cycles are those that a walk finds") {
  SplitMix random(1);
  Budget budget = Budget::unlimited();
  for (size_t round = 0; round < 200; ++round) {
    const size_t rows = 2 + random.below(12);
    const SparseMatrix checks = random_checks(random, rows, rows + random.below(6), 2 + round % 2);
    const ShortCycles found = short_cycles(checks, budget);
    const CycleWalk walk(checks);
    CAPTURE(round);
    REQUIRE(found.is_forest == found.counts.empty());
    for (size_t length = 4; length < found.girth().value_or(2 * rows + 1); length += 2)
      REQUIRE(walk.cycles_of(length) == 0);
    for (const auto& [length, count] : found.counts) REQUIRE(walk.cycles_of(length) == count);
  }
  CHECK(short_cycles(random_tree(random, 30), budget).is_forest);
}

// The values are in Richardson and Urbanke, Modern Coding Theory, and in Chung's thesis.
TEST_CASE("regular codes have their degrees, long cycles and the published thresholds") {
  const GraphReport half = report_of("ldpc_random:n=1008,dv=3,dc=6");
  CHECK(half.column_degrees == std::map<size_t, size_t>{{3, 1008}});
  CHECK(half.row_degrees == std::map<size_t, size_t>{{6, 504}});
  CHECK(half.cycles.girth() >= 6);
  CHECK_THAT(half.bec.noise.value(), WithinAbs(0.42944, 2e-5));
  CHECK_THAT(half.bsc.noise.value(), WithinAbs(0.084, 3e-4));
  CHECK_THAT(half.awgn_sigma.noise.value(), WithinAbs(0.8809, 1e-3));

  const GraphReport quarter = report_of("ldpc_random:n=400,dv=3,dc=4");
  CHECK_THAT(quarter.bec.noise.value(), WithinAbs(0.6474, 1e-4));
  CHECK_THAT(quarter.awgn_sigma.noise.value(), WithinAbs(1.2667, 2e-3));
  CHECK_THAT(report_of("ldpc_random:n=400,dv=4,dc=8").awgn_sigma.noise.value(), WithinAbs(0.8376, 1e-3));
}

// Divsalar, Dolinar, Jones and Andrews give 0.628 dB.
TEST_CASE("the threshold of a punctured code is that of its protograph") {
  CHECK_THAT(-20 * std::log10(report_of("ldpc_ccsds:n=2048,k=1024").awgn_sigma.noise.value()), WithinAbs(0.628, 0.02));
}

TEST_CASE("a 5G code with fillers and part of a block has the threshold of its neighbours in whole blocks") {
  const auto threshold = [](const char* sizes) {
    return report_of(fmt::format("ldpc_5g:{}", sizes)).bec.noise.value();
  };
  const double between = threshold("k=1040,n=2130");
  CHECK(threshold("k=1040,n=2080") < between);
  CHECK(between < threshold("k=1040,n=2184"));
  CHECK_THAT(threshold("k=1035,n=2070"), WithinAbs(threshold("k=1040,n=2080"), 2e-3));
}

}  // namespace fecsim
