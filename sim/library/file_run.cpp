#include "sim/library/file_run.hpp"

#include <map>
#include <set>
#include <utility>

#include "codes/core/stop.hpp"
#include "sim/engine/limit_work.hpp"
#include "sim/engine/memory.hpp"
#include "sim/engine/shards.hpp"
#include "sim/engine/warnings.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/experiment/nested_channel.hpp"
#include "sim/experiment/open_range.hpp"
#include "sim/experiment/plan.hpp"
#include "sim/library/own_families.hpp"
#include "sim/results/asymptotic.hpp"
#include "sim/results/choice.hpp"
#include "sim/results/format.hpp"
#include "sim/results/found_ranges.hpp"
#include "sim/results/hdf5.hpp"
#include "sim/results/layout.hpp"
#include "sim/results/output_file.hpp"
#include "sim/results/resume.hpp"
#include "sim/results/retiring.hpp"
#include "sim/results/stored_limits.hpp"
#include "sim/study/waterfall.hpp"
#include "sim/text/json.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/theory/exact/exact_rates.hpp"
#include "sim/theory/exact/impossible.hpp"

namespace fecsim {
namespace {

namespace fs = std::filesystem;
using experiment::ChannelTree;
using text::Json;

// Whether two channels agree in all that both record, but for their axis. What follows from the axis is not recorded
// where that has several values.
bool is_same_channel(const std::string& one, const std::string& other, const std::string& x_name) {
  const text::ReadingQuota quota;
  std::array jsons{text::parse_json(one), text::parse_json(other)};
  for (Json& json : jsons) {
    Json* axis = json.as<Json::Object>() != nullptr ? ChannelTree::find(json, x_name) : nullptr;
    if (axis == nullptr) return false;
    *axis = {};
  }
  return std::ranges::all_of(*jsons[0].as<Json::Object>(), [&](const text::Member& member) {
    const Json* twin = jsons[1].find(member.key);
    return twin == nullptr || to_text(*twin) == to_text(member.value);
  });
}

// In the direction of the plan's own.
Json grid_json(const Curve& curve, std::set<double> values) {
  for (const Point& point : curve.points) values.insert(point.x);
  Json::List list;
  for (const double x : values) list.push_back({Json::Number{fmt::to_string(x)}});
  if (curve.points.front().x > curve.points.back().x) std::ranges::reverse(list);
  return {std::move(list)};
}

// One that has the stored curve's channel: of its code if there is one, since each code may have its own list.
const Curve* curve_on_channel_of(const Group& stored, const Plan& plan) {
  const std::string code = stored.text("code");
  for (const bool needs_code : {true, false}) {
    std::set<std::string_view> tried;
    for (const Curve& curve : plan.curves) {
      if ((needs_code && curve.codec.json != code) || !tried.insert(curve.channel_json).second) continue;
      if (curve.channel_type == stored.text("channel_type") && curve.x_name == stored.text("x_name") &&
          is_same_channel(curve.channel_json, stored.text("channel"), curve.x_name))
        return &curve;
    }
  }
  return nullptr;
}

// The plan's experiment, in which each channel's axis also has the values at which the file has run that channel.
// Nothing if it has them all already.
std::optional<std::string> experiment_with_points_of(const Group& results, const Plan& plan) {
  const std::set<uint64_t> planned = identities_of(plan);
  std::map<std::pair<std::optional<size_t>, size_t>, std::pair<const Curve*, std::set<double>>> by_entry;
  for (const Group& stored : curves_of(results)) {
    const std::vector<double> dropped = points_missing_from(planned, stored);
    if (dropped.empty()) continue;
    const Curve* same = curve_on_channel_of(stored, plan);
    if (same == nullptr || same->range) continue;
    auto& [curve, values] = by_entry[{same->channels_owner, same->channel_entry}];
    curve = same;
    values.insert(dropped.begin(), dropped.end());
  }
  if (by_entry.empty()) return std::nullopt;

  const text::ReadingQuota quota;
  Json root = text::parse_json(plan.json);
  for (const auto& [entry, kept] : by_entry) {
    const auto& [curve, values] = kept;
    Json& owner = entry.first ? root.find("codes")->as<Json::List>()->at(*entry.first) : root;
    Json& channel = owner.find("channels")->as<Json::List>()->at(entry.second);
    if (Json* axis = ChannelTree::find(channel, curve->x_name)) *axis = grid_json(*curve, values);
  }
  return to_text(root);
}

// Runs `work` on the file that is to be continued.
auto on_stored(const fs::path& file, const auto& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(file.string(), fmt::format("{}\nThe file is left alone. Choose another output with -o, or replace "
                                                "it and start afresh with --overwrite.",
                                                error.what()));
  }
}

void note_kept_points(const fs::path& file, const FileRun& options) {
  options.note(fmt::format("{} has points that are not on the new grid, and they stay in it", file.string()));
}

void keep_points_of_file(const fs::path& file, const Group& stored, Plan& plan, const FileRun& options) {
  const std::optional<std::string> json = on_stored(file, [&] { return experiment_with_points_of(stored, plan); });
  if (!json) return;
  const auto points_in = [](const Plan& some) {
    size_t count = 0;
    for (const Curve& curve : some.curves) count += curve.points.size();
    return count;
  };
  Plan wider = on_stored(file, [&] { return parse_stored_experiment(*json); });
  if (points_in(wider) == points_in(plan)) return;
  wider.name = plan.name;
  if (plan.shard) take_shard(*plan.shard, wider);
  plan = std::move(wider);
  note_kept_points(file, options);
}

// Gives every open range its points: those that the file has for it, or else those of a search.
HeadStarts settle_ranges(const fs::path& file, const Group* stored, const Positions& redo, Plan& plan,
                         const FileRun& options) {
  if (std::ranges::none_of(plan.curves, [](const Curve& curve) { return curve.range != nullptr; })) return {};
  if (stored != nullptr) {
    on_stored(file, [&] {
      require_same_streams(plan, *stored);
      take_ranges_of(*stored, plan, redo);
    });
  }
  HeadStarts counted;
  if (const auto count = std::ranges::count_if(plan.curves, &Curve::awaits_range); count > 0) {
    at_place(options.experiment, [&] {
      check_methods(plan);
      require_memory(plan, options.threads);
      options.warn(unreachable_ranges(plan));
      options.note(fmt::format("finding the range of {} curve{}", count, count == 1 ? "" : "s"));
      counted = find_ranges(plan, options.threads, options.before_round_of_search);
    });
  }
  if (stored != nullptr && on_stored(file, [&] { return widen_ranges_to(*stored, plan, redo); }))
    note_kept_points(file, options);
  at_place(options.experiment, [&] { record_ranges(plan); });
  return counted;
}

Positions curves_to_redo(const Plan& plan, const std::vector<std::string>& keys) {
  const auto text_of = [&](size_t curve, std::string_view attribute) {
    return attribute == "label" ? plan.curves[curve].label : plan.curves[curve].code_label;
  };
  return keys.empty() ? Positions{}
                      : at_place("--redo", [&] { return choose_curves(keys, plan.curves.size(), text_of); });
}

// Most plans have all their limits within this time. The others do without until a point has ended and been saved.
constexpr double kSecondsForFirstLimits = 0.15;

// Runs until the trials and the limits are finished or a stop is requested, and gives what it saved last. The first
// save comes before any trial, so that a disk with no room is found at once.
Group work(Run& run, LimitWork& limits, const Plan& plan, const Theory& exact_rates, const OutputFile& output,
           const Continuation* earlier, const FileRun& options) {
  const Group bounds = asymptotic_bounds(plan);
  const std::string created = earlier != nullptr ? earlier->created() : timestamp();
  const auto save = [&] {
    Group results = lay_out_results(plan, limits.beside(exact_rates), run.state(), created);
    // Nothing would show that a user's part has been edited in what it tells theory alone.
    if (limits.found() && !uses_own_family(plan)) results.attributes.push_back(record_of_limits(plan, *limits.found()));
    results.groups.push_back(bounds);
    if (earlier != nullptr) earlier->carry_into(results);
    output.replace(hdf5_image(results));
    return results;
  };
  const size_t done_before = run.finished() ? 0 : run.progress().points_done;
  while (true) {
    const double saving = now();
    if (Group results = save(); (run.finished() && limits.found()) || stop_requested()) return results;
    if (!limits.found() && (run.finished() || run.progress().points_done > done_before)) {
      options.before_limits();
      at_place(options.experiment, [&] { limits.work_for(INFINITY); });
      continue;
    }
    const double period = checkpoint_period(options.checkpoint_seconds, now() - saving);
    const double saved = now();
    try {
      do {
        options.before_round(run);
        run.advance();
      } while (!run.finished() && !stop_requested() && now() - saved < period);
    } catch (...) {
      // A round that throws has counted nothing.
      save();
      throw;
    }
  }
}

}  // namespace
std::optional<Group> run_into(const fs::path& file, std::span<const fs::path> inputs, Plan& plan,
                              const FileRun& options) {
  const OutputFile output(file, inputs);
  const bool continues = output.exists() && !options.overwrite;
  Group stored = continues ? on_stored(file, [&] { return read_results(file); }) : Group{};
  // Going on would lose the record of its seeds, and a later merge could then count trials twice.
  on_stored(file, [&] {
    if (!stored.text(kMergedParts).empty())
      refuse("it is a sum of several seeds; continue one of them, and merge again");
  });
  const Positions redo = curves_to_redo(plan, options.redo);
  HeadStarts counted;
  try {
    counted = settle_ranges(file, continues ? &stored : nullptr, redo, plan, options);
  } catch (const Stopped&) {
    return {};
  }
  keep_points_of_file(file, stored, plan, options);

  at_place(options.experiment, [&] { check_methods(plan); });
  options.warn(at_place(options.experiment, [&] { return require_memory(plan, options.threads); }));
  Theory exact_rates(plan.curves.size());
  at_place(options.experiment, [&] { add_exact_rates(plan, exact_rates); });
  mark_impossible_errors(exact_rates, plan);
  LimitWork limits(plan, options.threads,
                   redo.empty() && !uses_own_family(plan) ? stored_limits(plan, stored) : std::nullopt);
  const bool has_notes = has_notes_on_datasets(stored);
  std::optional<Continuation> earlier;
  try {
    if (continues) on_stored(file, [&] { earlier.emplace(std::move(stored), plan, redo); });
  } catch (const Stopped&) {
    return {};
  }
  if (earlier) std::ranges::for_each(earlier->notes(), options.insist);
  options.warn(doubtful_parts(plan));
  options.warn(unreachable_stop_rules(plan, exact_rates));

  RunState state = earlier ? earlier->take_state() : fresh_state(plan);
  take_head_starts(counted, plan, state);
  Run run(plan, std::move(state), options.start_workers(), options.keep_failures);
  if (continues) {
    options.note(run.finished() ? fmt::format("continuing {}: every point is already finished", file.string())
                                : fmt::format("continuing {}: {} of {} points are finished", file.string(),
                                              run.progress().points_done, run.progress().points_in_all));
  }
  // A file is not replaced by one without limits if that would gain nothing, or lose a user's notes on them.
  const bool needs_limits = continues && (run.finished() || has_notes);
  if (needs_limits && !limits.found()) options.before_limits();
  at_place(options.experiment, [&] { limits.work_for(needs_limits ? INFINITY : kSecondsForFirstLimits); });
  if (needs_limits && !limits.found()) return {};
  Group results = work(run, limits, plan, exact_rates, output, earlier ? &*earlier : nullptr, options);
  if (!run.finished() || !limits.found()) return {};
  options.warn(points_without_counts(plan, run.state()));
  options.warn(unreached_rates(plan, results));
  options.warn(disagreements(plan, limits.beside(exact_rates), run.state()));
  return results;
}

}  // namespace fecsim
