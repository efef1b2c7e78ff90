#include "sim/methods/stratified/stored_strata.hpp"

#include "codes/core/error.hpp"
#include "sim/results/format.hpp"

namespace fecsim {
namespace {

struct Held {
  uint64_t point;
  Stratum stratum;
};

template <class T>
const std::vector<T>& column_of(const Group& curve, std::string_view name) {
  const Group* state = curve.group("state");
  return table_column<T>(curve, state != nullptr ? state->group("strata") : nullptr, "state/strata", name);
}

}  // namespace

Group strata_group(const std::vector<PointState>& points) {
  std::vector<Held> rows;
  for (size_t point = 0; point < points.size(); ++point) {
    for (const Stratum& stratum : points[point].own<Strata>().all) rows.push_back({point, stratum});
  }
  std::ranges::sort(rows, {}, [](const Held& row) { return std::pair(row.point, row.stratum.hits); });

  Group group{.name = "strata"};
  add(group, "point", "row of the point that the stratum is for; on a channel without memory, 0 stands for all", rows,
      &Held::point);
  add(group, "errors", "wrong symbols in each trial; bits, on a memoryless channel that hits bits", rows,
      [](const Held& row) { return row.stratum.hits.errors; });
  add(group, "erasures", "erased symbols, or bits, in each trial", rows,
      [](const Held& row) { return row.stratum.hits.erasures; });
  add(group, "trials", "trials in the stratum", rows, [](const Held& row) { return row.stratum.tally.trials; });
  add(group, "goal", "trials that it is to have before the next decision", rows,
      [](const Held& row) { return row.stratum.goal; });
  add(group, "enumerated", "1 if its goal is every pattern once", rows,
      [](const Held& row) { return uint64_t{row.stratum.enumerated}; });
  add(group, "stream_position", "trials drawn from its stream", rows,
      [](const Held& row) { return row.stratum.stream_position; });
  for (const MeasureName& measure : kMeasures) {
    add(group, measure.name, "as counted in the stratum's trials", rows,
        [&](const Held& row) { return (row.stratum.tally.*measure.count).sum; });
    add(group, measure.squares(), fmt::format("sum over trials of the square of each trial's {}", measure.name), rows,
        [&](const Held& row) { return (row.stratum.tally.*measure.count).squares; });
  }
  return group;
}

std::vector<Stratum> read_strata(const Group& curve, size_t row) {
  const std::vector<uint64_t>& points = column_of<uint64_t>(curve, "point");
  std::vector<Stratum> strata;
  for (size_t i = std::ranges::lower_bound(points, row) - points.begin(); i < points.size() && points[i] == row; ++i) {
    const auto number = [&](const char* name) { return column_of<uint64_t>(curve, name)[i]; };
    Stratum stratum{.hits = {number("errors"), number("erasures")},
                    .tally = {.trials = number("trials")},
                    .stream_position = number("stream_position"),
                    .goal = number("goal"),
                    .enumerated = number("enumerated") != 0};
    for (const MeasureName& measure : kMeasures) {
      stratum.tally.*measure.count = {number(measure.name), column_of<double>(curve, measure.squares())[i]};
    }
    if (stratum.goal < stratum.tally.trials)
      refuse("this file is damaged: a stratum of curves/{} is past its goal", curve.name);
    strata.push_back(stratum);
  }
  return strata;
}

}  // namespace fecsim
