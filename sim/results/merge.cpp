#include "sim/results/merge.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "sim/engine/estimator.hpp"
#include "sim/engine/limit_work.hpp"
#include "sim/engine/shards.hpp"
#include "sim/engine/warnings.hpp"
#include "sim/engine/witness.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/experiment/open_range.hpp"
#include "sim/results/asymptotic.hpp"
#include "sim/results/format.hpp"
#include "sim/results/found_ranges.hpp"
#include "sim/results/layout.hpp"
#include "sim/results/marks.hpp"
#include "sim/results/resume.hpp"
#include "sim/results/stored_limits.hpp"
#include "sim/results/stretches.hpp"
#include "sim/theory/exact/exact_rates.hpp"
#include "sim/theory/exact/impossible.hpp"

namespace fecsim {
namespace {

// Seeds, labels and stop rules may differ, since they do not change what a trial is.
void require_same_experiment(const Plan& plan, const Group& results, const std::string& first_file) {
  const std::span<const Group> curves = curves_of(results);
  if (curves.size() != plan.curves.size()) {
    refuse("this is another experiment than {}: the number of its curves is {}, not {}", first_file, curves.size(),
           plan.curves.size());
  }
  for (size_t i = 0; i < curves.size(); ++i) {
    const Group* state = curves[i].group("state");
    const auto* identities = state != nullptr ? state->column<uint64_t>("identity") : nullptr;
    if (identities != nullptr && std::ranges::equal(*identities, plan.curves[i].points, {}, {}, &Point::identity))
      continue;
    // Another seed may find a range that ends elsewhere.
    const auto is_planned = [&](size_t point) { return point < plan.curves[i].points.size(); };
    if (identities != nullptr && plan.curves[i].range &&
        std::ranges::any_of(points_of_rows(curves[i], plan.curves[i]), is_planned))
      continue;
    refuse(
        "this is another experiment than {}: curve {} (\"{}\") has another code, decoder, method or channel, or "
        "other points",
        first_file, i, curves[i].text("label"));
  }
}

// Only where a batch is quick, since a cluster may have counted what one machine now adds up.
void require_same_parts(const Plan& plan, const RunState& state, uint64_t seed) {
  for (size_t i = 0; i < state.size(); ++i) {
    const auto is_slow = [&](const PointState& point) {
      const auto trials = static_cast<double>(estimator_of(plan.curves[i]).decoded_trials(point));
      return point.witness.end != 0 && point.seconds > 0.25 * std::ceil(trials / kLanes);
    };
    if (std::ranges::any_of(state[i], is_slow) || replay_witnesses(plan.curves[i], state[i], seed) != Repeat::different)
      continue;
    refuse(R"(the code, decoder or channel of "{}" no longer gives the errors that this file counted; run the )"
           "experiment into it again",
           plan.curves[i].label);
  }
}

// Counts from before a correction are never added to later ones.
void require_same_faults(const Group& results, const Group& first) {
  for (size_t i = 0; i < curves_of(results).size(); ++i) {
    const Group& curve = curves_of(results)[i];
    if (corrected_fault(curve) == corrected_fault(curves_of(first)[i])) continue;
    refuse(R"(only some of these files counted "{}" while {}{}; run the experiment into those again)",
           curve.text("label"), corrected_fault(curve), corrected_fault(curves_of(first)[i]));
  }
}

RunState state_of(const Plan& plan, const Group& results, uint64_t seed) {
  RunState state = stored_state(plan, results);
  require_same_parts(plan, state, seed);
  for (size_t i = 0; i < state.size(); ++i) {
    const auto* reasons = curves_of(results)[i].column<std::string>("stop_reason");
    const Positions points = points_of_rows(curves_of(results)[i], plan.curves[i]);
    // What a method keeps for a whole curve must be with the same point in every part.
    if (points.size() != state[i].size())
      estimator_of(plan.curves[i]).review(plan.curves[i], plan.confidence, state[i]);
    for (PointState& point : state[i]) point.stop_reason = StopReason::skipped;  // unless this part has it
    for (size_t j = 0; j < points.size(); ++j) {
      if (points[j] == state[i].size()) continue;
      PointState& point = state[i][points[j]];
      // A run decides these anew, and so does not read them all.
      point.stop_reason =
          value_named<StopReason>(reasons != nullptr ? reasons->at(j) : "").value_or(StopReason::unfinished);
      if (seed == plan.seed) continue;
      // A kept failure or a witness is replayed from its number under the file's one seed.
      point.kept.clear();
      point.witness = {};
    }
  }
  return state;
}

std::string missing_shards(const std::map<uint64_t, std::string>& present, uint64_t count) {
  constexpr size_t kNamed = 10;
  std::vector<uint64_t> missing;
  for (uint64_t index = 0; index < count && missing.size() < kNamed; ++index) {
    if (!present.contains(index)) missing.push_back(index);
  }
  return fmt::format("only {} of the {} shards are here; the sum lacks {}/{}{}", present.size(), count,
                     fmt::join(missing, fmt::format("/{}, ", count)), count,
                     count - present.size() > kNamed ? " and more" : "");
}

// Which file each share came from.
class Ledger {
 public:
  // Refuses a share that has trials in common with an earlier one.
  void add(const Share& share, const std::string& file) {
    Split& split = by_seed_.try_emplace(share.seed, Split{share.shard.count}).first->second;
    if (split.count != share.shard.count || (split.count == 1 && !split.files.empty())) {
      refuse(
          "it has trials in common with {}, since both have seed {}; add up shards of one split, or runs with "
          "different seeds",
          split.files.begin()->second, share.seed);
    }
    if (const auto [earlier, is_new] = split.files.emplace(share.shard.index, file); !is_new)
      refuse("shard {}/{} is repeated: it is already in {}", share.shard.index, split.count, earlier->second);
  }

  size_t seeds() const { return by_seed_.size(); }

  std::vector<std::string> gaps() const {
    std::vector<std::string> warnings;
    for (const auto& [seed, split] : by_seed_) {
      if (split.files.size() < split.count)
        warnings.push_back((seeds() > 1 ? fmt::format("seed {}: ", seed) : "") +
                           missing_shards(split.files, split.count));
    }
    return warnings;
  }

  void record(Group& results) const {
    std::vector<std::string> parts;
    for (const auto& [seed, split] : by_seed_) {
      for (const auto& [index, file] : split.files)
        parts.push_back(seeds() > 1 ? fmt::format("{}:{}/{}", seed, index, split.count) : fmt::to_string(index));
    }
    results.attributes.push_back({seeds() > 1 ? kMergedParts : "merged_shards", fmt::to_string(fmt::join(parts, " "))});
    if (seeds() == 1) results.attributes.push_back({"shard_count", by_seed_.begin()->second.count});
  }

 private:
  struct Split {
    uint64_t count;
    std::map<uint64_t, std::string> files = {};
  };
  std::map<uint64_t, Split> by_seed_;
};

void require_independent_trials(const Plan& plan) {
  for (const Curve& curve : plan.curves) {
    if (!curve.points.front().channel->has_independent_trials())
      refuse(R"("{}" replays one trace under every seed, so its trials would count twice)", curve.label);
  }
}

}  // namespace

Merged merge_results(std::span<const std::string> files) {
  const Group first = at_place(files.front(), [&] { return read_results(files.front()); });
  Plan plan = at_place(files.front(), [&] {
    shares_in(first);
    return stored_plan(first);
  });
  if (std::ranges::any_of(plan.curves, [](const Curve& curve) { return curve.range != nullptr; })) {
    for (const std::string& file : files.subspan(1)) at_place(file, [&] { widen_ranges_to(read_results(file), plan); });
    record_ranges(plan);
  }
  ShardSum sum(plan);
  Ledger ledger;
  PartsRecord parts;
  for (const std::string& file : files) {
    at_place(file, [&] {
      const Group results = &file == &files.front() ? first : read_results(file);
      const std::vector<Share> shares = shares_in(results);
      require_same_experiment(plan, results, files.front());
      require_same_faults(results, first);
      for (const Share& share : shares) ledger.add(share, file);
      if (ledger.seeds() > 1) require_independent_trials(plan);
      sum.add(state_of(plan, results, *results.attribute<uint64_t>("seed")), shard_of(results).value_or(Shard{}).count);
      parts.take_in(plan, results);
    });
  }

  Theory exact_rates(plan.curves.size());
  add_exact_rates(plan, exact_rates);
  mark_impossible_errors(exact_rates, plan);
  LimitWork limits(plan, default_threads(), stored_limits(plan, first));
  limits.work_for(INFINITY);
  const Theory theory = limits.beside(exact_rates);
  const RunState state = sum.total(ledger.gaps().empty());
  Merged merged{lay_out_results(plan, theory, state, timestamp()), disagreements(plan, theory, state)};
  if (limits.found() && !first.text(kLimitsRecord).empty())
    merged.results.attributes.push_back(record_of_limits(plan, *limits.found()));
  // The sum is as doubtful as its parts.
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    if (const std::string faults = curves_of(first)[i].text(kFaults); !faults.empty())
      merged.results.group("curves")->groups[i].attributes.push_back({kFaults, faults});
  }
  std::ranges::copy(ledger.gaps(), std::back_inserter(merged.warnings));
  std::ranges::copy(unreached_rates(plan, merged.results), std::back_inserter(merged.warnings));
  ledger.record(merged.results);
  parts.write_into(merged.results);
  merged.results.groups.push_back(asymptotic_bounds(plan));
  return merged;
}

}  // namespace fecsim
