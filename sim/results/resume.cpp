#include "sim/results/resume.hpp"

#include <cmath>
#include <map>
#include <set>
#include <sstream>

#include "channels/random_stream.hpp"
#include "codes/core/error.hpp"
#include "sim/engine/estimator.hpp"
#include "sim/engine/run.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/results/format.hpp"
#include "sim/results/tables.hpp"
#include "sim/text/json.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim {
namespace {

uint64_t root_number(const Group& results, const char* name) {
  const auto* number = results.attribute<uint64_t>(name);
  if (!number) refuse("this file is damaged: it has no {}", name);
  return *number;
}

bool holds_results(const Group& curve, size_t row) {
  if (const auto* trials = curve.column<uint64_t>("trials")) return trials->at(row) > 0;
  const auto* wer = curve.column<double>("wer");
  return wer && !std::isnan(wer->at(row));
}

uint64_t identity_of(const StoredPoint& point) {
  return stored_cell<uint64_t>(*point.curve, point.curve->group("state"), "identity", point.row);
}

// A shard's place in the streams is counted in its own batches.
void require_same_shard(const Plan& plan, const Group& results) {
  const std::optional<Shard> stored = shard_of(results);
  if (stored == plan.shard) return;
  if (stored) refuse("it holds shard {0}/{1}; --shard {0}/{1} continues it", stored->index, stored->count);
  refuse("its results are not those of one shard; a run without --shard continues them");
}

// A later release may have written it. The bounds are computed afresh by each run.
void require_only_curves(const Group& results) {
  const auto require_known = [&](const std::string& name) {
    if (name != "curves" && name != "bounds" && name != kRetired && !results.was_added(name))
      refuse("it holds /{}, which this run would drop", name);
  };
  for (const Group& group : results.groups) require_known(group.name);
  for (const Dataset& dataset : results.datasets) require_known(dataset.name);
}

bool holds_only_bounds(const Group& results) {
  return results.group("bounds") && !results.attribute<uint64_t>("seed") && !results.group("curves");
}

void require_all_taken(const Pairing& pairing) {
  if (pairing.left_over.empty()) return;
  const auto& [curve, row] = pairing.left_over.front();
  const size_t lost = pairing.left_over.size();
  refuse("it holds results that this experiment would drop: \"{}\" at {} = {}{}", curve->text("label"),
         curve->text("x_name"), axis_of(*curve)[row],
         lost > 1 ? fmt::format(", and {} more of its {} points", lost - 1, pairing.stored_points) : "");
}

// An empty one if the file has none.
Witness read_witness(const Group& curve, size_t row) {
  const Group* state = curve.group("state");
  const auto* rows = state != nullptr ? state->column<std::string>("witness") : nullptr;
  if (rows == nullptr) return {};
  Witness witness;
  auto& [first, end, has_errors, digest, stream] = witness;
  std::istringstream text(row < rows->size() ? (*rows)[row] : "");
  text >> first >> end >> has_errors >> digest >> stream[0] >> stream[1] >> stream[2];
  if (!text || end < first || end - first > kLanes)
    refuse("this file is damaged: row {} of curves/{}/state/witness names no batch", row, curve.name);
  return witness;
}

PointState read_state(const Curve& curve, const Group& stored, size_t row, bool has_old_streams) {
  PointState point;
  estimator_of(curve).read(curve, stored, row, has_old_streams, point);
  point.seconds = stored_cell<double>(stored, &stored, "seconds", row);
  point.kept = read_kept_failures(stored, row);
  if (!has_old_streams) point.witness = read_witness(stored, row);
  return point;
}

// The values that a curve records, with those that its release could not record.
std::string experiment_of_curve(const Group& stored) {
  const text::ReadingQuota quota;
  text::Json code = text::parse_json(stored.text("code"));
  if (code.as<text::Json::Object>() == nullptr) refuse("this file is damaged: curves/{} names no code", stored.name);
  const std::string rule = stored.text("on_failure");
  code.set("on_failure", {rule.empty() ? "received" : rule});
  code.set("method", {stored.text("method")});
  if (code.find("inner") != nullptr && code.find("inner_failure") == nullptr && stored.text("inner_failure").empty())
    code.set("inner_failure", {"erase"});
  return fmt::format(R"({{"codes": [{}], "channels": [{}]}})", to_text(code), stored.text("channel"));
}

}  // namespace

std::optional<Shard> shard_of(const Group& results) {
  if (results.attribute<uint64_t>("shard") == nullptr) return {};
  const Shard shard{root_number(results, "shard"), root_number(results, "shard_count")};
  if (shard.index >= shard.count) refuse("this file is damaged: it claims to be shard {}/{}", shard.index, shard.count);
  return shard;
}

std::vector<uint64_t> identities_of(const Group& curve) {
  std::vector<uint64_t> identities(axis_of(curve).size());
  for (size_t row = 0; row < identities.size(); ++row) identities[row] = identity_of({&curve, row});
  return identities;
}

std::set<uint64_t> identities_of(const Plan& plan) {
  std::set<uint64_t> identities;
  for (const Curve& curve : plan.curves) {
    for (const Point& point : curve.points) identities.insert(point.identity);
  }
  return identities;
}

bool has_points_of(const Group& stored, const Curve& curve) {
  return std::ranges::equal(identities_of(stored), curve.points, {}, {}, &Point::identity);
}

Positions points_of_rows(const Group& stored, const Curve& curve) {
  if (has_points_of(stored, curve)) return complement({}, curve.points.size());
  Positions points;
  for (const uint64_t identity : identities_of(stored))
    points.push_back(std::ranges::find(curve.points, identity, &Point::identity) - curve.points.begin());
  return points;
}

Pairing pair_points(const Plan& plan, const Group& results) {
  std::vector<StoredPoint> stored;
  std::multimap<uint64_t, size_t> waiting;  // equal keys stay in the order of insertion
  for (const Group& curve : curves_of(results)) {
    for (size_t row = 0; row < axis_of(curve).size(); ++row) {
      if (!holds_results(curve, row)) continue;
      stored.push_back({&curve, row});
      waiting.emplace(identity_of(stored.back()), stored.size() - 1);
    }
  }

  Pairing pairing{.stored_points = stored.size()};
  for (const Curve& curve : plan.curves) {
    std::vector<StoredPoint>& sources = pairing.sources.emplace_back(curve.points.size());
    for (size_t j = 0; j < curve.points.size(); ++j) {
      const auto [match, end] = waiting.equal_range(curve.points[j].identity);
      if (match == end) continue;
      sources[j] = std::exchange(stored[match->second], {});
      waiting.erase(match);
    }
  }
  std::ranges::copy_if(stored, std::back_inserter(pairing.left_over),
                       [](const StoredPoint& point) { return point.curve != nullptr; });
  return pairing;
}

std::vector<double> points_missing_from(const std::set<uint64_t>& identities, const Group& curve) {
  std::vector<double> missing;
  for (size_t row = 0; row < axis_of(curve).size(); ++row) {
    if (holds_results(curve, row) && !identities.contains(identity_of({&curve, row})))
      missing.push_back(axis_of(curve)[row]);
  }
  return missing;
}

void require_same_streams(const Plan& plan, const Group& results) {
  if (holds_only_bounds(results)) return;
  if (const uint64_t seed = root_number(results, "seed"); seed != plan.seed) {
    refuse("its results have seed {0}, and would be lost in a run with seed {1}; --seed {0} continues them", seed,
           plan.seed);
  }
  require_same_shard(plan, results);
}

RunState resume_state(const Plan& plan, const Group& results) {
  require_only_curves(results);
  require_same_streams(plan, results);
  return holds_only_bounds(results) ? fresh_state(plan) : stored_state(plan, results);
}

RunState stored_state(const Plan& plan, const Group& results) {
  require_only_curves(results);
  const uint64_t streams = root_number(results, "stream_version");
  // Going back to older streams could count some trials twice.
  if (streams > kStreamVersion)
    refuse("its results have stream_version {}, and only a newer release can continue them", streams);
  const Pairing pairing = pair_points(plan, results);
  RunState state = fresh_state(plan);
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    for (size_t j = 0; j < state[i].size(); ++j) {
      const StoredPoint& stored = pairing.sources[i][j];
      if (stored.curve == nullptr || !is_simulated(plan.curves[i].method)) continue;
      state[i][j] = read_state(plan.curves[i], *stored.curve, stored.row, streams < kStreamVersion);
    }
  }
  require_all_taken(pairing);
  return state;
}

Plan stored_plan(const Group& results) {
  Plan plan = parse_stored_experiment(results.text("experiment"));
  plan.name = results.text("name");
  const std::span<const Group> stored = curves_of(results);
  for (size_t i = 0; i < std::min(stored.size(), plan.curves.size()); ++i) {
    Curve& curve = plan.curves[i];
    if (has_points_of(stored[i], curve)) continue;
    Curve counted = parse_stored_experiment(experiment_of_curve(stored[i])).curves.front();
    if (!has_points_of(stored[i], counted)) {
      refuse(R"("{}" was counted under a default that has changed; run the experiment into this file again)",
             stored[i].text("label"));
    }
    curve.codec = std::move(counted.codec);
    curve.code_key = counted.code_key;
    curve.points = std::move(counted.points);
    if (curve.range) curve.channel_json = std::move(counted.channel_json);
    curve.range = nullptr;
    curve.awaits_range = false;
  }
  return plan;
}

}  // namespace fecsim
