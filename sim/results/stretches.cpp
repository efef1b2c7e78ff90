#include "sim/results/stretches.hpp"

#include <sstream>
#include <tuple>

#include "channels/random_stream.hpp"
#include "codes/core/error.hpp"
#include "sim/results/format.hpp"
#include "sim/results/resume.hpp"

namespace fecsim {
namespace {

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

std::vector<Share> shares_in(const Group& results) {
  const auto* seed = results.attribute<uint64_t>("seed");
  if (seed == nullptr) refuse("this file holds no simulation");
  if (const std::optional<Shard> shard = shard_of(results)) return {{*seed, *shard}};
  if (!is_sum(results)) return {{*seed}};

  const auto* count = results.attribute<uint64_t>("shard_count");
  std::vector<Share> shares;
  std::istringstream list(results.text(count != nullptr ? "merged_shards" : kMergedParts));
  Share share{*seed, {0, count != nullptr ? *count : 0}};
  char mark = 0;
  while (count != nullptr ? list >> share.shard.index
                          : list >> share.seed >> mark >> share.shard.index >> mark >> share.shard.count)
    shares.push_back(share);
  if (shares.empty() || !list.eof() ||
      std::ranges::any_of(shares, [](const Share& one) { return one.shard.index >= one.shard.count; }))
    refuse("this file is damaged: its merged_shards or merged_parts are not a list of shards");
  return shares;
}

bool is_sum(const Group& results) {
  return !shard_of(results) &&
         (results.attribute<uint64_t>("shard_count") != nullptr || !results.text(kMergedParts).empty());
}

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

void PartsRecord::take_in(const Plan& plan, const Group& part) {
  for (size_t curve = 0; curve < plan.curves.size(); ++curve) {
    if (plan.curves[curve].method != Method::direct) continue;
    const std::vector<Stretches> points = counted_stretches(part, curve);
    const Positions in_sum = points_of_rows(curves_of(part)[curve], plan.curves[curve]);
    for (size_t point = 0; point < points.size(); ++point) {
      for (const auto& [share, trials] : points[point])
        rows_[curve].push_back({in_sum[point], share.seed, share.shard.index, share.shard.count, trials});
    }
  }
}

void PartsRecord::write_into(Group& sum) {
  for (auto& [curve, rows] : rows_) {
    std::ranges::sort(rows, {}, [](const Row& row) { return std::tie(row.point, row.seed, row.shard); });
    Group& table = sum.subgroup("curves").groups[curve].subgroup("state").subgroup("parts");
    add(table, "point", "the point's row in the curve", rows, &Row::point);
    add(table, "seed", "the part's seed", rows, &Row::seed);
    add(table, "shard", "the part's I, as shard I/N; a whole run is 0/1", rows, &Row::shard);
    add(table, "shard_count", "the part's N", rows, &Row::shard_count);
    add(table, "trials", "the trials that the part ran at the point", rows, &Row::trials);
  }
}

}  // namespace fecsim
