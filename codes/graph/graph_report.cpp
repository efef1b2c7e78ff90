#include "codes/graph/graph_report.hpp"

#include "codes/graph/protograph.hpp"

namespace fecsim {
namespace {

// Below twice the girth, a closed walk that never turns back is a cycle. So a cycle of length 2 L through a column is a
// pair of such walks of length L from it, with one end, and with different first steps and different last ones.
class WalkPairs {
 public:
  explicit WalkPairs(const SparseMatrix& checks) : columns_(checks.columns()), starts_{0} {
    const SparseMatrix transposed = checks.transposed();
    for (size_t node = 0; node < columns_ + checks.rows(); ++node) {
      for (const uint32_t other : node < columns_ ? transposed[node] : checks[node - columns_])
        ends_.push_back(node < columns_ ? other + columns_ : other);
      starts_.push_back(ends_.size());
    }
    if (const std::optional<NodeClasses> blocks = circulant_blocks(checks))
      circulant_size_ = std::ranges::count(blocks->of_columns, 0);
    by_end_.resize(starts_.size());
    by_last_step_.resize(ends_.size());
  }

  // Nothing if there is no walk of half that length.
  std::optional<uint64_t> cycles_of_length(size_t length, Budget& budget) {
    uint64_t pairs = 0;
    bool any_walk = false;
    for (uint32_t column = 0; column < columns_; column += circulant_size_) {
      last_steps_.clear();
      for (uint32_t first = starts_[column]; first < starts_[column + 1]; ++first) {
        const size_t earlier = last_steps_.size();
        walk(column, first, length / 2 - 1, budget);
        const auto these = std::span(last_steps_).subspan(earlier);
        for (const uint32_t step : these) pairs += by_end_[ends_[step]] - by_last_step_[step];
        for (const uint32_t step : these) ++by_end_[ends_[step]], ++by_last_step_[step];
      }
      for (const uint32_t step : last_steps_) by_end_[ends_[step]] = by_last_step_[step] = 0;
      any_walk |= !last_steps_.empty();
    }
    return any_walk ? std::optional(pairs * circulant_size_ / (length / 2)) : std::nullopt;
  }

 private:
  void walk(uint32_t from, uint32_t step, size_t more, Budget& budget) {
    if (more == 0) return last_steps_.push_back(step);
    const uint32_t node = ends_[step];
    budget.spend(10.0 * (starts_[node + 1] - starts_[node]));
    for (uint32_t next = starts_[node]; next < starts_[node + 1]; ++next) {
      if (ends_[next] != from) walk(node, next, more - 1, budget);
    }
  }

  size_t columns_;
  uint32_t circulant_size_ = 1;   // the columns of one are in equally many cycles
  std::vector<uint32_t> starts_;  // of each node's steps; the checks are numbered after the columns
  std::vector<uint32_t> ends_;    // of each step
  std::vector<uint32_t> last_steps_;
  std::vector<uint32_t> by_end_;  // walks from this column, with earlier first steps
  std::vector<uint32_t> by_last_step_;
};

GraphReport sizes_of(const TannerGraph& graph) {
  const SparseMatrix& checks = graph.checks;
  return {degrees_of(checks.transposed()),
          degrees_of(checks),
          checks.columns(),
          checks.rows(),
          checks.ones(),
          static_cast<size_t>(std::ranges::count(graph.copies, 0))};
}

}  // namespace

ShortCycles short_cycles(const SparseMatrix& checks, Budget& budget) {
  constexpr size_t kLongest = 1000;
  ShortCycles cycles;
  WalkPairs pairs(checks);
  budget.within(budget.left(), [&](Budget& part) {
    for (size_t length = 4; length <= kLongest && cycles.counts.size() < 2 && !cycles.is_forest; length += 2) {
      const std::optional<uint64_t> count = pairs.cycles_of_length(length, part);
      cycles.is_forest = !count;
      if (count > 0 || !cycles.counts.empty()) cycles.counts[length] = count.value_or(0);
      if (cycles.counts.empty()) cycles.girth_at_least = length + 2;
    }
  });
  return cycles;
}

GraphReport report_on_support(const TannerGraph& graph, Budget& budget) {
  GraphReport report = sizes_of(graph);
  budget.within(budget.left() / 3, [&](Budget& part) { report.cycles = short_cycles(graph.checks, part); });
  report.is_binary = false;
  return report;
}

GraphReport report_on(const TannerGraph& graph, Budget& budget) {
  const SparseMatrix& checks = graph.checks;
  GraphReport report = sizes_of(graph);
  report.ensemble = ensemble_of(graph);
  const auto find = [&](Threshold& threshold, Noise noise, double share) {
    budget.within(share * budget.left(), [&](Budget& part) { threshold = threshold_of(report.ensemble, noise, part); });
  };
  find(report.bec, Noise::erasures, 0.5);
  budget.within(budget.left() / 3, [&](Budget& part) { report.cycles = short_cycles(checks, part); });
  find(report.awgn_sigma, Noise::gaussian, 0.6);
  find(report.bsc, Noise::flips, 1);
  return report;
}

}  // namespace fecsim
