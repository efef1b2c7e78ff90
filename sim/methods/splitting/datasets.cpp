#include "sim/methods/splitting/datasets.hpp"

#include <fmt/ranges.h>

#include <iterator>
#include <sstream>

#include "sim/results/marks.hpp"
#include "sim/results/tables.hpp"

namespace fecsim {
namespace {

struct ProbedColumn {
  const char* end;
  const char* description;
  double ProbedRate::*member;
};

constexpr std::array<ProbedColumn, 3> kProbedColumns{
    {{"", "by importance sampling near the sets that impulses found", &ProbedRate::mean},
     {"_error", "its standard error", &ProbedRate::error},
     {"_at_least", "its lower limit", &ProbedRate::at_least}}};

struct ReplicateRow {
  uint64_t point;
  Replicate replicate;
};

struct WayRow {
  uint64_t point;
  WayOfFailing way;
  double part;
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
  add(table, "kind", "0 for a codeword, 1 for a trapping set, 2 for another failure, 3 for a stopping set", ways,
      [](const WayRow& row) { return uint64_t{row.way.kind}; });
  add(table, "a", "wrong symbols", ways, [](const WayRow& row) { return row.way.a; });
  add(table, "b", "broken checks of a trapping set", ways, [](const WayRow& row) { return row.way.b; });
  add(table, "part", "of the sum of the replicates' wer", ways, &WayRow::part);
  state.groups.push_back(std::move(table));
}

// A point that has not been probed has no row.
void add_probes(const std::vector<PointState>& points, Group& state) {
  Positions rows = complement({}, points.size());
  std::erase_if(rows, [&](size_t row) { return !points[row].own<Replicates>().probe; });
  const auto probe = [&](size_t row) -> const Probing& { return *points[row].own<Replicates>().probe; };
  Group table{.name = "probes"};
  add(table, "point", "row of the point", rows, [](size_t row) { return uint64_t{row}; });
  add(table, "ways", "of failing near the sets that impulses found", rows, [&](size_t row) { return probe(row).ways; });
  for (size_t rate = 0; rate < kRateCount; ++rate) {
    for (const auto& [end, description, member] : kProbedColumns) {
      add(table, kMeasures[rate].rate + std::string(end), description, rows,
          [&, of = member](size_t row) { return probe(row).rates[rate].*of; });
    }
  }
  state.groups.push_back(std::move(table));
}

std::optional<Probing> read_probe(const Group& curve, size_t row) {
  if (curve.group("state")->group("probes") == nullptr) return std::nullopt;
  const StateRows rows(curve, "probes", row);
  if (rows.first == rows.end) return std::nullopt;
  Probing probe{.ways = rows.column<std::string>("ways")[rows.first]};
  for (size_t rate = 0; rate < kRateCount; ++rate) {
    for (const auto& [end, description, member] : kProbedColumns)
      probe.rates[rate].*member = rows.column<double>(kMeasures[rate].rate + std::string(end))[rows.first];
  }
  return probe;
}

struct SetRow {
  uint64_t point;
  std::string found_by;
  FailingSet set;
  double part;
  double wer;
};

std::string text_of_nodes(const Positions& nodes) { return fmt::format("[{}]", fmt::join(nodes, ", ")); }

Positions nodes_in_text(std::string text) {
  std::ranges::replace_if(
      text, [](char letter) { return letter < '0' || letter > '9'; }, ' ');
  std::istringstream numbers(text);
  return {std::istream_iterator<size_t>(numbers), std::istream_iterator<size_t>()};
}

void add_failing_sets(const std::vector<PointState>& points, Group& curve) {
  std::vector<SetRow> rows;
  for (size_t point = 0; point < points.size(); ++point) {
    const auto& of = points[point].own<Replicates>();
    const auto first = std::ssize(rows);
    for (const auto& [set, part] : of.sets)
      rows.push_back({point, "replicates", set, part, part / static_cast<double>(of.all.size())});
    if (of.probe) {
      for (const auto& [set, part] : of.probe->sets) rows.push_back({point, "impulses", set, part, part});
    }
    std::ranges::stable_sort(rows.begin() + first, rows.end(), std::greater<>(), &SetRow::wer);
  }
  if (rows.empty()) return;
  Group& table = curve.groups.emplace_back(Group{.name = kFailingSets});
  add(table, "point", "row of the point", rows, &SetRow::point);
  add(table, "found_by", "replicates or impulses; a set that both found has two rows", rows, &SetRow::found_by);
  add(table, "kind", "codeword, trapping set or stopping set", rows,
      [](const SetRow& row) { return std::string(WayOfFailing::kKinds[row.set.way.kind]); });
  add(table, "a", "its nodes; of a codeword, the symbols that are sent", rows,
      [](const SetRow& row) { return row.set.way.a; });
  add(table, "b", "unsatisfied checks", rows, [](const SetRow& row) { return row.set.way.b; });
  add(table, "nodes", "columns of the mother's check matrix, from 0; in a code with no graph, bits as sent", rows,
      [](const SetRow& row) { return text_of_nodes(row.set.nodes); });
  add(table, "checks", "the unsatisfied rows of that matrix, from 0", rows,
      [](const SetRow& row) { return text_of_nodes(row.set.checks); });
  add(table, "wer", "roughly, the rate of failing on this set", rows, &SetRow::wer);
  add(table, "part", "the same, summed over any replicates", rows, &SetRow::part);
}

void read_failing_sets(const Group& curve, size_t row, Replicates& replicates) {
  const Group* table = curve.group(kFailingSets);
  if (table == nullptr || curve.was_added(kFailingSets)) return;
  const auto numbers = [&](const char* name) -> auto& {
    return table_column<uint64_t>(curve, table, kFailingSets, name);
  };
  const auto texts = [&](const char* name) -> auto& {
    return table_column<std::string>(curve, table, kFailingSets, name);
  };
  const std::vector<uint64_t>& points = numbers("point");
  for (size_t i = 0; i < points.size(); ++i) {
    if (points[i] != row) continue;
    const size_t kind = std::ranges::find(WayOfFailing::kKinds, texts("kind")[i]) - WayOfFailing::kKinds.begin();
    if (kind == WayOfFailing::kKinds.size())
      refuse("this file is damaged: row {} of curves/{}/{} is of no known kind", i, curve.name, kFailingSets);
    const FailingSet set{{static_cast<WayOfFailing::Kind>(kind), numbers("a")[i], numbers("b")[i]},
                         nodes_in_text(texts("nodes")[i]),
                         nodes_in_text(texts("checks")[i])};
    auto& sets = texts("found_by")[i] == "impulses" && replicates.probe ? replicates.probe->sets : replicates.sets;
    sets[set] = table_column<double>(curve, table, kFailingSets, "part")[i];
  }
}

}  // namespace

void add_replicates(const std::vector<PointState>& points, double confidence, Group& curve, Group& state) {
  const auto add_column = [&](const std::string& name, const char* description, const auto& value_of) {
    add(curve, name, description, points, [&](const PointState& point) { return value_of(point.own<Replicates>()); });
  };
  for (size_t rate = 0; rate < kRateCount; ++rate) {
    if (curve.column<double>(kMeasures[rate].rate) == nullptr) continue;
    add_column(kMeasures[rate].rate + std::string(kUnreliable),
               "1 where the estimate must not be quoted; its interval then reaches 1", [&](const Replicates& of) {
                 return uint64_t{!of.all.empty() && !of.doubt(static_cast<Measure>(rate)).empty()};
               });
    add_column(kMeasures[rate].rate + std::string(kRaised),
               "1 where impulses proved the replicates too low, and the estimate is theirs",
               [&](const Replicates& of) { return uint64_t{of.is_raised(static_cast<Measure>(rate), confidence)}; });
  }
  add_column("wer_at_least", "what the sets that impulses found prove, at five sigma",
             [](const Replicates& of) { return of.probe ? of.probe->rates[kWordErrors].at_least : Estimate{}.value; });
  add_column("missed", "why a rate is raised, if one is", [&](const Replicates& of) { return of.missed(confidence); });
  add_column("doubt", "why wer is unreliable, if it is",
             [](const Replicates& of) { return of.all.empty() ? "" : of.doubt(kWordErrors); });
  add_column("replicates", "independent descents", [](const Replicates& of) { return uint64_t{of.all.size()}; });
  add_column("decodes", "trials that they decoded on the way to the point",
             [](const Replicates& of) { return of.decodes(); });
  add_column("ways_of_failing", "the commonest, with their shares of wer",
             [&](const Replicates& of) { return of.ways_text(confidence); });
  add_failing_sets(points, curve);
  add_state_tables(points, state);
  add_probes(points, state);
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
  replicates.probe = read_probe(curve, row);
  read_failing_sets(curve, row, replicates);
  return replicates;
}

}  // namespace fecsim
