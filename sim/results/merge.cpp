#include "sim/results/merge.hpp"

#include <fmt/format.h>

#include <map>
#include <sstream>

#include "sim/engine/disagreements.hpp"
#include "sim/engine/shards.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/results/asymptotic.hpp"
#include "sim/results/format.hpp"
#include "sim/results/layout.hpp"
#include "sim/results/resume.hpp"
#include "sim/theory/exact/impossible.hpp"

namespace fecsim {
namespace {

struct ShardSet {
  std::vector<uint64_t> indices;
  uint64_t count = 0;
};

ShardSet shards_in(const Group& results) {
  if (const std::optional<Shard> shard = shard_of(results)) return {{shard->index}, shard->count};
  const auto* count = results.attribute<uint64_t>("shard_count");
  if (count == nullptr) {
    refuse(
        "this is not a shard, and its trials may be the same as another file's; only runs with --shard I/N can be "
        "added up");
  }
  ShardSet set{{}, *count};
  std::istringstream list(results.text("merged_shards"));
  for (uint64_t index = 0; list >> index;) set.indices.push_back(index);
  if (set.indices.empty() || !list.eof() || std::ranges::max(set.indices) >= set.count)
    refuse("this file is damaged: its merged_shards are not numbers below {}", set.count);
  return set;
}

// Labels and stop rules may differ, since they do not change what a trial is.
void require_same_experiment(const Plan& plan, const Group& results, const std::string& first_file) {
  if (const auto* seed = results.attribute<uint64_t>("seed"); seed != nullptr && *seed != plan.seed)
    refuse("this is another experiment than {}: its seed is {}, not {}", first_file, *seed, plan.seed);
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
    refuse(
        "this is another experiment than {}: curve {} (\"{}\") has another code, decoder, method or channel, or "
        "other points",
        first_file, i, curves[i].text("label"));
  }
}

RunState state_of(Plan& plan, const Group& results) {
  plan.shard = shard_of(results);
  RunState state = resume_state(plan, results);
  plan.shard.reset();
  // A run decides these anew, and so does not read them all.
  for (size_t i = 0; i < state.size(); ++i) {
    const auto* reasons = curves_of(results)[i].column<std::string>("stop_reason");
    for (size_t j = 0; reasons != nullptr && j < state[i].size(); ++j)
      state[i][j].stop_reason = value_named<StopReason>(reasons->at(j)).value_or(StopReason::unfinished);
  }
  return state;
}

Plan plan_of(const Group& results) {
  shards_in(results);
  Plan plan = parse_experiment(results.text("experiment"));
  if (holds_failures_as_received(results, plan))
    plan = parse_experiment(results.text("experiment"), {}, {.on_failure = OnFailure::received});
  plan.name = results.text("name");
  return plan;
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

}  // namespace

Merged merge_shards(std::span<const std::string> files) {
  Plan plan = at_place(files.front(), [&] { return plan_of(read_results(files.front())); });
  ShardSum sum(plan);
  std::map<uint64_t, std::string> file_of_shard;
  uint64_t count = 0;
  for (const std::string& file : files) {
    at_place(file, [&] {
      const Group results = read_results(file);
      const ShardSet set = shards_in(results);
      require_same_experiment(plan, results, files.front());
      if (count != 0 && set.count != count) {
        refuse("it comes of a split into {} shards and {} of a split into {}, so they have trials in common", set.count,
               files.front(), count);
      }
      count = set.count;
      for (const uint64_t index : set.indices) {
        if (const auto [earlier, is_new] = file_of_shard.emplace(index, file); !is_new)
          refuse("shard {}/{} is repeated: it is already in {}", index, count, earlier->second);
      }
      sum.add(state_of(plan, results), shard_of(results) ? count : 1);
    });
  }

  const bool is_whole = file_of_shard.size() == count;
  const Theory theory = theory_of(plan);
  mark_impossible_errors(theory, plan);
  const RunState state = sum.total(is_whole);
  Merged merged{lay_out_results(plan, theory, state, timestamp()), disagreements(plan, theory, state)};
  if (!is_whole) merged.warnings.push_back(missing_shards(file_of_shard, count));

  std::string indices;
  for (const auto& [index, file] : file_of_shard) indices += fmt::format("{}{}", indices.empty() ? "" : " ", index);
  merged.results.attributes.push_back({"merged_shards", indices});
  merged.results.attributes.push_back({"shard_count", count});
  merged.results.groups.push_back(asymptotic_bounds(plan));
  return merged;
}

}  // namespace fecsim
