// fecsim run: works through an experiment, saving as it goes.
#include "sim/engine/run.hpp"

#include <charconv>
#include <utility>

#include "codes/core/kernels/targets.hpp"
#include "codes/core/stop.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/installation.hpp"
#include "sim/cli/interrupt.hpp"
#include "sim/cli/output/progress_line.hpp"
#include "sim/cli/output/results_table.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/disagreements.hpp"
#include "sim/engine/memory.hpp"
#include "sim/engine/shards.hpp"
#include "sim/engine/stratified/source.hpp"
#include "sim/engine/team.hpp"
#include "sim/engine/warnings.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/results/asymptotic.hpp"
#include "sim/results/checkpoint.hpp"
#include "sim/results/format.hpp"
#include "sim/results/hdf5.hpp"
#include "sim/results/layout.hpp"
#include "sim/results/output_file.hpp"
#include "sim/results/regrid.hpp"
#include "sim/results/resume.hpp"
#include "sim/text/text_file.hpp"
#include "sim/theory/exact/impossible.hpp"

namespace fecsim {
namespace {

namespace fs = std::filesystem;

Shard parse_shard(const std::string& text) {
  constexpr uint64_t kMaxShards = 1'000'000;
  Shard shard;
  const char* end = text.data() + text.size();
  auto read = std::from_chars(text.data(), end, shard.index);
  const bool has_slash = read.ec == std::errc() && *read.ptr == '/';
  if (has_slash) read = std::from_chars(read.ptr + 1, end, shard.count);
  if (!has_slash || read.ec != std::errc() || read.ptr != end || shard.count == 0 || shard.count > kMaxShards)
    refuse("\"{}\" is not I/N, such as 0/4, with N from 1 to {}", text, kMaxShards);
  if (shard.index >= shard.count)
    refuse("there is no shard {}; they are counted from 0, so the last is {}/{}", text, shard.count - 1, shard.count);
  return shard;
}

fs::path output_name(const RunOptions& options, const std::optional<Shard>& shard) {
  const std::string part = shard ? fmt::format(".{}-of-{}", shard->index, shard->count) : "";
  return options.output.value_or(fs::path(options.experiment).stem().string() + part + ".h5");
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

// The same run of another experiment.
void replace_plan(Plan& plan, Plan other) {
  other.name = plan.name;
  if (plan.shard) take_shard(*plan.shard, other);
  plan = std::move(other);
}

void keep_points_of_file(const fs::path& file, const Group& stored, Plan& plan, bool quiet) {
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
  if (!quiet) tell(fmt::format("{} has points that are not on the new grid, and they stay in it", file.string()));
}

// So that no point is counted under two rules.
void keep_rule_of_file(const fs::path& file, const Group& stored, Plan& plan) {
  if (!on_stored(file, [&] { return holds_failures_as_received(stored, plan); })) return;
  Plan as_received = parse_experiment(plan.json, {}, {.on_failure = OnFailure::received});
  if (as_received.json == plan.json) return;
  replace_plan(plan, std::move(as_received));
  tell(fmt::format(
      R"({} reads a failed word's message as it was received, and continues so ("on_failure": "received"); )"
      "--overwrite starts afresh with the decoder's best estimate",
      file.string()));
}

// Runs until the plan is finished or a signal comes, and gives what it saved last. The first save comes before any
// work, so that a disk with no room is found at once.
Group work(Run& run, const Plan& plan, const Theory& theory, const OutputFile& output, const std::string& created,
           const RunOptions& options) {
  const Group bounds = asymptotic_bounds(plan);
  ProgressLine progress(!options.quiet);
  while (true) {
    const double saving = now();
    Group results = lay_out_results(plan, theory, run.state(), created);
    results.groups.push_back(bounds);
    output.replace(hdf5_image(results));
    if (run.finished() || stop_requested()) return results;

    results = {};
    const double period = checkpoint_period(options.checkpoint_seconds, now() - saving);
    const double saved = now();
    do {
      progress.draw(plan, run);
      run.advance();
    } while (!run.finished() && !stop_requested() && now() - saved < period);
  }
}

// Gives the results, or nothing if the run was interrupted.
std::optional<Group> run_into(const fs::path& file, std::span<const fs::path> inputs, Plan& plan, const Team& team,
                              const RunOptions& options) {
  const OutputFile output(file, inputs);
  const bool continues = output.exists() && !options.overwrite;
  Group stored = continues ? on_stored(file, [&] { return read_results(file); }) : Group{};
  // Going on would lose the record of its seeds, and a later merge could then count trials twice.
  on_stored(file, [&] {
    if (!stored.text(kMergedParts).empty())
      refuse("it is a sum of several seeds; continue one of them, and merge again");
  });
  keep_points_of_file(file, stored, plan, options.quiet);
  keep_rule_of_file(file, stored, plan);

  at_place(options.experiment, [&] { check_stratified_curves(plan); });
  warn(at_place(options.experiment, [&] { return require_memory(plan, team.own_threads()); }));
  const Theory theory = at_place(options.experiment, [&] { return theory_of(plan); });
  mark_impossible_errors(theory, plan);
  RunState start = continues ? on_stored(file, [&] { return resume_state(plan, stored); }) : fresh_state(plan);
  const std::string created = continues ? std::exchange(stored, {}).text("created") : timestamp();
  warn(doubtful_parts(plan));
  warn(unreachable_stop_rules(plan, theory));

  catch_interrupts();
  Run run(plan, std::move(start), team.workers_for(plan), options.keep_failures.value_or(0));
  if (continues && !options.quiet) {
    tell(run.finished() ? fmt::format("continuing {}: every point is already finished", file.string())
                        : fmt::format("continuing {}: {} of {} points are finished", file.string(),
                                      run.progress().points_done, run.progress().points_in_all));
  }
  Group results = work(run, plan, theory, output, created, options);
  if (!run.finished()) return {};
  warn(points_without_counts(plan, run.state()));
  warn(disagreements(plan, theory, run.state()));
  return results;
}

Exit lead(const Team& team, const RunOptions& options) {
  const text::FilesRead inputs;
  Plan plan = load_experiment(experiment_file(options.experiment), {.seed = options.seed});
  if (options.shard) take_shard(at_place("--shard", [&] { return parse_shard(*options.shard); }), plan);
  const fs::path file = output_name(options, plan.shard);
  const std::optional<Group> results = run_into(file, inputs.paths, plan, team, options);
  if (options.quiet) return results ? Exit::done : Exit::interrupted;
  if (!results) {
    tell(fmt::format("interrupted; the work is saved in {}, and the same command{} continues it", file.string(),
                     options.overwrite ? " without --overwrite" : ""));
    return Exit::interrupted;
  }
  print(results_table(*results));
  flush_output();
  tell(fmt::format("the results are in {}", file.string()));
  return Exit::done;
}

}  // namespace

Exit run_command(const RunOptions& options) {
  if (options.simd) at_place("--simd", [&] { use_vector_target(*options.simd); });
  if (Ranks::are_out_of_reach() && !options.shard) {
    tell(
        "warning: this build has no MPI, so the ranks cannot share a run; install MPI and build again, or use --shard");
  }
  const Ranks ranks(fmt::format("{}\n{}\n{}\n{}", options.experiment, options.output.value_or(""),
                                options.shard.value_or(""), options.seed.value_or(0)));
  const int threads = options.threads.value_or(ranks.default_threads());
  if (ranks.rank() == 0) return lead(Team(ranks, threads), options);

  // A launcher signals every rank, and the others must stay until the first has saved.
  catch_interrupts();
  serve_team(ranks, threads);
  return Exit::done;
}

}  // namespace fecsim
