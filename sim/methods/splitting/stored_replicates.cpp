#include "sim/methods/splitting/stored_replicates.hpp"

#include "sim/results/format.hpp"
#include "sim/results/marks.hpp"

namespace fecsim {
namespace {

struct ReplicateRow {
  uint64_t point;
  Replicate replicate;
};

struct WayRow {
  uint64_t point;
  WayOfFailing way;
  double part;
};

// The rows of one point in a table under state/.
class StateRows {
 public:
  StateRows(const Group& curve, const char* table, size_t point) : curve_(curve), path_(std::string("state/") + table) {
    table_ = curve.group("state") != nullptr ? curve.group("state")->group(table) : nullptr;
    const std::vector<uint64_t>& points = column<uint64_t>("point");
    first = std::ranges::lower_bound(points, point) - points.begin();
    for (end = first; end < points.size() && points[end] == point;) ++end;
  }

  template <class T>
  const std::vector<T>& column(const char* name) const {
    return table_column<T>(curve_, table_, path_.c_str(), name);
  }

  size_t first;
  size_t end;

 private:
  const Group& curve_;
  std::string path_;
  const Group* table_;
};

void add_state_tables(const std::vector<PointState>& points, Group& state) {
  std::vector<ReplicateRow> rows;
  std::vector<WayRow> ways;
  for (size_t point = 0; point < points.size(); ++point) {
    for (const Replicate& replicate : points[point].own<Replicates>().all) rows.push_back({point, replicate});
    for (const auto& [way, part] : points[point].own<Replicates>().ways) ways.push_back({point, way, part});
  }
  add(state, "stream_position", "number of the point's next replicate", points, &PointState::stream_position);
  Group table{.name = "replicates"};
  add(table, "point", "row of the point", rows, &ReplicateRow::point);
  add(table, "decodes", "trials that the descent had decoded by then", rows,
      [](const ReplicateRow& row) { return row.replicate.decodes; });
  add(table, "mixed", "1 if its chains moved enough", rows,
      [](const ReplicateRow& row) { return uint64_t{row.replicate.has_mixed}; });
  for (size_t rate = 0; rate < kRateCount; ++rate)
    add(table, kMeasures[rate].rate, "its own estimate", rows,
        [&](const ReplicateRow& row) { return row.replicate.rates[rate]; });
  state.groups.push_back(std::move(table));
  table = {.name = "ways"};
  add(table, "point", "row of the point", ways, &WayRow::point);
  add(table, "kind", "0 for a codeword, 1 for a trapping set, 2 for another failure", ways,
      [](const WayRow& row) { return uint64_t{row.way.kind}; });
  add(table, "a", "wrong symbols", ways, [](const WayRow& row) { return row.way.a; });
  add(table, "b", "broken checks of a trapping set", ways, [](const WayRow& row) { return row.way.b; });
  add(table, "part", "of the sum of the replicates' wer", ways, &WayRow::part);
  state.groups.push_back(std::move(table));
}

}  // namespace

void add_replicates(const std::vector<PointState>& points, Group& curve, Group& state) {
  const auto add_column = [&](const std::string& name, const char* description, const auto& value_of) {
    add(curve, name, description, points, [&](const PointState& point) { return value_of(point.own<Replicates>()); });
  };
  for (size_t rate = 0; rate < kRateCount; ++rate) {
    if (curve.column<double>(kMeasures[rate].rate) == nullptr) continue;
    add_column(kMeasures[rate].rate + std::string(kUnreliable),
               "1 where the estimate must not be quoted; its interval is then from 0 to 1", [&](const Replicates& of) {
                 return uint64_t{!of.all.empty() && !of.doubt(static_cast<Measure>(rate)).empty()};
               });
  }
  add_column("doubt", "why wer is unreliable, if it is",
             [](const Replicates& of) { return of.all.empty() ? "" : of.doubt(kWordErrors); });
  add_column("replicates", "independent descents", [](const Replicates& of) { return uint64_t{of.all.size()}; });
  add_column("decodes", "trials that they decoded on the way to the point",
             [](const Replicates& of) { return of.decodes(); });
  add_column("ways_of_failing", "the commonest, with their shares of wer",
             [](const Replicates& of) { return of.ways_text(); });
  add_state_tables(points, state);
}

Replicates read_replicates(const Group& curve, size_t row) {
  Replicates replicates;
  const StateRows rows(curve, "replicates", row);
  for (size_t i = rows.first; i < rows.end; ++i) {
    Replicate& one = replicates.all.emplace_back(
        Replicate{{}, rows.column<uint64_t>("decodes")[i], rows.column<uint64_t>("mixed")[i] != 0});
    for (size_t rate = 0; rate < kRateCount; ++rate) one.rates[rate] = rows.column<double>(kMeasures[rate].rate)[i];
  }
  const StateRows ways(curve, "ways", row);
  for (size_t i = ways.first; i < ways.end; ++i) {
    const auto number = [&](const char* name) { return ways.column<uint64_t>(name)[i]; };
    replicates.ways[{static_cast<WayOfFailing::Kind>(number("kind")), number("a"), number("b")}] =
        ways.column<double>("part")[i];
  }
  return replicates;
}

}  // namespace fecsim
