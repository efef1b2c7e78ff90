#include "sim/library/file_run.hpp"

#include <utility>

#include "codes/core/stop.hpp"
#include "sim/engine/memory.hpp"
#include "sim/engine/shards.hpp"
#include "sim/engine/warnings.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/results/asymptotic.hpp"
#include "sim/results/checkpoint.hpp"
#include "sim/results/choice.hpp"
#include "sim/results/format.hpp"
#include "sim/results/hdf5.hpp"
#include "sim/results/layout.hpp"
#include "sim/results/output_file.hpp"
#include "sim/results/regrid.hpp"
#include "sim/results/resume.hpp"
#include "sim/results/retiring.hpp"
#include "sim/theory/exact/impossible.hpp"

namespace fecsim {
namespace {
namespace fs = std::filesystem;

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

// The same run of another experiment.
void replace_plan(Plan& plan, Plan other) {
  other.name = plan.name;
  if (plan.shard) take_shard(*plan.shard, other);
  plan = std::move(other);
}

void keep_points_of_file(const fs::path& file, const Group& stored, Plan& plan, const FileRun& options) {
  const std::optional<std::string> json = on_stored(file, [&] { return experiment_with_points_of(stored, plan); });
  if (!json) return;
  const auto points_in = [](const Plan& some) {
    size_t count = 0;
    for (const Curve& curve : some.curves) count += curve.points.size();
    return count;
  };
  Plan wider = on_stored(file, [&] { return parse_experiment(*json); });
  if (points_in(wider) == points_in(plan)) return;
  replace_plan(plan, std::move(wider));
  options.note(fmt::format("{} has points that are not on the new grid, and they stay in it", file.string()));
}

Positions curves_to_redo(const Plan& plan, const std::vector<std::string>& keys) {
  const auto text_of = [&](size_t curve, std::string_view attribute) {
    return attribute == "label" ? plan.curves[curve].label : plan.curves[curve].code_label;
  };
  return keys.empty() ? Positions{}
                      : at_place("--redo", [&] { return choose_curves(keys, plan.curves.size(), text_of); });
}

// Runs until the plan is finished or a stop is requested, and gives what it saved last. The first save comes before any
// work, so that a disk with no room is found at once.
Group work(Run& run, const Plan& plan, const Theory& theory, const OutputFile& output, const Continuation* earlier,
           const FileRun& options) {
  const Group bounds = asymptotic_bounds(plan);
  const std::string created = earlier != nullptr ? earlier->created() : timestamp();
  const auto save = [&] {
    Group results = lay_out_results(plan, theory, run.state(), created);
    results.groups.push_back(bounds);
    if (earlier != nullptr) earlier->carry_into(results);
    output.replace(hdf5_image(results));
    return results;
  };
  while (true) {
    const double saving = now();
    if (Group results = save(); run.finished() || stop_requested()) return results;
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
  keep_points_of_file(file, stored, plan, options);
  const Positions redo = curves_to_redo(plan, options.redo);

  at_place(options.experiment, [&] { check_methods(plan); });
  options.warn(at_place(options.experiment, [&] { return require_memory(plan, options.threads); }));
  const Theory theory = at_place(options.experiment, [&] { return theory_of(plan); });
  mark_impossible_errors(theory, plan);
  std::optional<Continuation> earlier;
  try {
    if (continues) on_stored(file, [&] { earlier.emplace(std::move(stored), plan, redo); });
  } catch (const Stopped&) {
    return {};
  }
  if (earlier) std::ranges::for_each(earlier->notes(), options.insist);
  options.warn(doubtful_parts(plan));
  options.warn(unreachable_stop_rules(plan, theory));

  Run run(plan, earlier ? earlier->take_state() : fresh_state(plan), options.start_workers(), options.keep_failures);
  if (continues) {
    options.note(run.finished() ? fmt::format("continuing {}: every point is already finished", file.string())
                                : fmt::format("continuing {}: {} of {} points are finished", file.string(),
                                              run.progress().points_done, run.progress().points_in_all));
  }
  Group results = work(run, plan, theory, output, earlier ? &*earlier : nullptr, options);
  if (!run.finished()) return {};
  options.warn(points_without_counts(plan, run.state()));
  options.warn(disagreements(plan, theory, run.state()));
  return results;
}

}  // namespace fecsim
