#include "sim/results/stretches.hpp"

#include <tuple>

#include "channels/random_stream.hpp"
#include "sim/results/format.hpp"

namespace fecsim {
namespace {

struct PartRow {
  uint64_t point;
  uint64_t seed;
  uint64_t shard;
  uint64_t shard_count;
  uint64_t trials;
};

Group parts_table(const std::vector<Stretches>& points) {
  std::vector<PartRow> rows;
  for (size_t point = 0; point < points.size(); ++point) {
    for (const auto& [share, trials] : points[point])
      rows.push_back({point, share.seed, share.shard.index, share.shard.count, trials});
  }
  std::ranges::sort(rows, {}, [](const PartRow& row) { return std::tie(row.point, row.seed, row.shard); });
  Group table{"parts"};
  add(table, "point", "the point's row in the curve", rows, &PartRow::point);
  add(table, "seed", "the part's seed", rows, &PartRow::seed);
  add(table, "shard", "the part's I, as shard I/N; a whole run is 0/1", rows, &PartRow::shard);
  add(table, "shard_count", "the part's N", rows, &PartRow::shard_count);
  add(table, "trials", "the trials that the part ran at the point", rows, &PartRow::trials);
  return table;
}

void read_parts_table(const Group& curve, const Group& table, std::vector<Stretches>& points) {
  const auto cell = [&](const char* name, size_t row) {
    return table_column<uint64_t>(curve, &table, "state/parts", name)[row];
  };
  const size_t rows = table_column<uint64_t>(curve, &table, "state/parts", "point").size();
  for (size_t row = 0; row < rows; ++row) {
    const Shard shard{cell("shard", row), cell("shard_count", row)};
    if (cell("point", row) >= points.size() || shard.index >= shard.count)
      refuse("this file is damaged: row {} of curves/{}/state/parts has no such point or shard", row, curve.name);
    points[cell("point", row)].push_back({{cell("seed", row), shard}, cell("trials", row)});
  }
}

}  // namespace

uint64_t trials_in(const Stretches& stretches) {
  uint64_t trials = 0;
  for (const Stretch& stretch : stretches) trials += stretch.trials;
  return trials;
}

std::vector<Stretches> counted_stretches(const Group& results, size_t curve) {
  const Group& stored = curves_of(results)[curve];
  std::vector<Stretches> points(axis_of(stored).size());
  const Group* state = stored.group("state");
  const auto* version = results.attribute<uint64_t>("stream_version");
  if (state == nullptr || version == nullptr || *version != kStreamVersion) return points;
  if (is_sum(results)) {
    if (const Group* table = state->group("parts")) read_parts_table(stored, *table, points);
    return points;
  }
  const auto* trials = stored.column<uint64_t>("trials");
  const auto* positions = state->column<uint64_t>("stream_position");
  if (trials == nullptr || positions == nullptr || positions->size() != points.size()) return points;
  const Share share = shares_in(results).front();
  // A run counts every trial up to its place in the stream, unless it took over from a sum or from older streams.
  for (size_t point = 0; point < points.size(); ++point) {
    if ((*trials)[point] > 0 && (*trials)[point] == (*positions)[point]) points[point] = {{share, (*trials)[point]}};
  }
  return points;
}

void PartsRecord::add(const Plan& plan, const Group& part) {
  stretches_.resize(plan.curves.size());
  for (size_t curve = 0; curve < plan.curves.size(); ++curve) {
    if (plan.curves[curve].method != Method::direct) continue;
    const std::vector<Stretches> points = counted_stretches(part, curve);
    stretches_[curve].resize(points.size());
    for (size_t point = 0; point < points.size(); ++point)
      std::ranges::copy(points[point], std::back_inserter(stretches_[curve][point]));
  }
}

void PartsRecord::write_into(Group& sum) const {
  const auto within = [](Group& parent, std::string_view name) -> Group& {
    return *std::ranges::find(parent.groups, name, &Group::name);
  };
  for (size_t curve = 0; curve < stretches_.size(); ++curve) {
    if (std::ranges::all_of(stretches_[curve], [](const Stretches& point) { return point.empty(); })) continue;
    within(within(sum, "curves").groups[curve], "state").groups.push_back(parts_table(stretches_[curve]));
  }
}

}  // namespace fecsim
