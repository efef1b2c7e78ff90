// What the methods' datasets have in common.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/results/format.hpp"

namespace fecsim {

// `how` says how they were found; without it they are ratios of counts.
void add_rates(const Shape& shape, const std::vector<Rates>& rates, double confidence, const char* how, Group& curve);
// Those that the points hold.
void add_rates(const Shape& shape, const std::vector<PointState>& points, double confidence, const char* how,
               Group& curve);

// The rows of one point in a table under state/, which is sorted by its column "point". Refuses a damaged table.
class StateRows {
 public:
  StateRows(const Group& curve, const char* table, size_t point)
      : curve_(curve),
        path_(std::string("state/") + table),
        table_(curve.group("state") != nullptr ? curve.group("state")->group(table) : nullptr) {
    const std::vector<uint64_t>& points = column<uint64_t>("point");
    first = std::ranges::lower_bound(points, point) - points.begin();
    for (end = first; end < points.size() && points[end] == point;) ++end;
  }

  template <class T>
  const std::vector<T>& column(std::string_view name) const {
    return table_column<T>(curve_, table_, path_.c_str(), name);
  }

  size_t first;
  size_t end;

 private:
  const Group& curve_;
  std::string path_;
  const Group* table_;
};

}  // namespace fecsim
