#include "codes/graph/stability.hpp"

#include <cmath>
#include <utility>

namespace fecsim {
namespace {

using Gains = std::vector<std::map<size_t, double>>;  // by row and column

// Whether the powers of a matrix with no negative entry die out. That is so if every pivot of 1 less it is positive.
bool dies_out(Gains gains, Budget& budget) {
  for (size_t i = 0; i < gains.size(); ++i) {
    std::map<size_t, double>& row = gains[i];
    while (!row.empty() && row.begin()->first < i) {
      const auto earlier = row.extract(row.begin());
      budget.spend(30 * static_cast<double>(gains[earlier.key()].size()));
      for (const auto& [column, gain] : gains[earlier.key()]) row[column] += earlier.mapped() * gain;
    }
    const auto own = row.extract(i);
    const double pivot = 1 - (own ? own.mapped() : 0);
    if (pivot <= 0) return false;
    for (auto& [column, gain] : row) gain /= pivot;
  }
  return true;
}

}  // namespace

Stability::Stability(const Ensemble& ensemble) : ensemble_(ensemble), can_be_certain_(ensemble.edge_types(), true) {
  for (bool changed = true; std::exchange(changed, false);) {
    std::vector<bool> is_doubtful(ensemble.edge_types());  // to checks
    for (const Ensemble::Node& column : ensemble.columns) {
      const size_t certain = certain_edges(column);
      for (const auto& [type, count] : column.edges) {
        if (certain == (can_be_certain_[type] ? 1 : 0)) is_doubtful[type] = true;
      }
    }
    for (const Ensemble::Node& check : ensemble.checks) {
      size_t doubtful = 0;
      for (const auto& [type, count] : check.edges) doubtful += is_doubtful[type] ? count : 0;
      for (const auto& [type, count] : check.edges) {
        if (!can_be_certain_[type] || doubtful == (is_doubtful[type] ? 1 : 0)) continue;
        can_be_certain_[type] = false;
        changed = true;
      }
    }
  }
}

size_t Stability::certain_edges(const Ensemble::Node& column) const {
  size_t certain = 0;
  for (const auto& [type, count] : column.edges) certain += can_be_certain_[type] ? count : 0;
  return certain;
}

bool Stability::has_floor() const {
  return std::ranges::count(can_be_certain_, true) == 0 ||
         std::ranges::any_of(ensemble_.columns, [&](const Ensemble::Node& column) {
           return column.degree() != 1 && certain_edges(column) == 0;
         });
}

// A column multiplies its inputs' parameters, and a check adds them while they are small. So a small error passes only
// through columns with just one other input that is nearly certain. With one type of edge this is B lambda'(0) rho'(1)
// < 1.
bool Stability::holds(double channel, const std::vector<double>& messages, Budget& budget) const {
  const size_t types = ensemble_.edge_types();
  const std::vector<double> column_edges = edges_by_type(ensemble_.columns, types);
  const std::vector<double> check_edges = edges_by_type(ensemble_.checks, types);
  Gains gains(2 * types);  // of each type's message to checks, and then of its message to columns
  const auto add_paths = [&](const Ensemble::Node& node, bool is_column, double factor) {
    for (const auto& [out, outs] : node.edges) {
      const double share = node.count * static_cast<double>(outs) / (is_column ? column_edges : check_edges)[out];
      for (const auto& [in, ins] : node.edges) {
        const auto others = static_cast<double>(in == out ? ins - 1 : ins);
        const bool passes = is_column ? can_be_certain_[in] && can_be_certain_[out] : !gains[2 * in].empty();
        if (passes && others > 0)
          gains[2 * out + (is_column ? 0 : 1)][2 * in + (is_column ? 1 : 0)] += factor * share * others;
      }
    }
  };
  for (const Ensemble::Node& column : ensemble_.columns) {
    if (certain_edges(column) != 2) continue;
    double rest = std::pow(channel, column.copies);
    for (const auto& [type, count] : column.edges) rest *= can_be_certain_[type] ? 1 : std::pow(messages[type], count);
    add_paths(column, true, rest);
  }
  for (const Ensemble::Node& check : ensemble_.checks) add_paths(check, false, 1);
  return dies_out(std::move(gains), budget);
}

}  // namespace fecsim
