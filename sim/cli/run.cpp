// fecsim run: works through an experiment, saving as it goes.

#include <unistd.h>

#include <atomic>
#include <charconv>
#include <csignal>
#include <cstdint>
#include <ctime>
#include <string_view>
#include <thread>

#include "codes/core/stop.hpp"
#include "codes/simd/targets.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/installation.hpp"
#include "sim/cli/output/progress_line.hpp"
#include "sim/cli/output/results_table.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/shards.hpp"
#include "sim/engine/team.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/library/file_run.hpp"
#include "sim/results/output_file.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim {
namespace {

constexpr int64_t kNever = -1;
// `timeout` and batch systems signal the process and then its group. Signals this close are one request.
constexpr int64_t kEchoMilliseconds = 100;

std::atomic<int64_t> first_signal_at = kNever;

constexpr unsigned kPatienceSeconds = 3;

void on_slow_stop(int) {
  constexpr std::string_view kAdvice =
      "\nfecsim: finishing a slow batch; a second signal ends the run at once, and loses only the work since the last "
      "checkpoint\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, kAdvice.data(), kAdvice.size());
}

void on_signal(int number) {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const int64_t now = int64_t{time.tv_sec} * 1000 + time.tv_nsec / 1'000'000;
  int64_t first = kNever;
  if (first_signal_at.compare_exchange_strong(first, now)) {
    request_stop();
    alarm(kPatienceSeconds);
    return;
  }
  if (now - first < kEchoMilliseconds) return;
  std::signal(number, SIG_DFL);
  std::raise(number);
}

// From now on the first SIGINT, SIGTERM or SIGHUP only calls `request_stop`. A second ends the process at once.
void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  struct sigaction reminder = action;
  reminder.sa_handler = on_slow_stop;
  sigaction(SIGALRM, &reminder, nullptr);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);

  struct sigaction hang_up {};
  sigaction(SIGHUP, nullptr, &hang_up);
  if (hang_up.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);  // `nohup` stays in force
}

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

std::optional<Group> run_with_terminal(const fs::path& file, std::span<const fs::path> inputs, Plan& plan,
                                       const Team& team, const RunOptions& options) {
  ProgressLine progress(!options.quiet);
  const auto start_workers = [&] {
    catch_interrupts();
    return team.workers_for(plan);
  };
  return run_into(file, inputs, plan,
                  {.experiment = options.experiment,
                   .threads = team.own_threads(),
                   .checkpoint_seconds = options.checkpoint_seconds,
                   .keep_failures = options.keep_failures.value_or(0),
                   .overwrite = options.overwrite,
                   .redo = options.redo,
                   .start_workers = start_workers,
                   .before_round = [&](const Run& run) { progress.draw(plan, run); },
                   .note =
                       [&](const std::string& text) {
                         progress.erase();
                         options.quiet ? void() : tell(text);
                       },
                   .insist = [](const std::string& text) { tell(text); },
                   .warn =
                       [&](const std::vector<std::string>& lines) {
                         progress.erase();
                         warn(lines);
                       },
                   .before_round_of_search = [&](const Plan& stages, const Run& run) { progress.draw(stages, run); },
                   .before_limits = [&] { progress.draw("working out the limits"); }});
}

Exit lead(const Team& team, const RunOptions& options) {
  const text::FilesRead inputs;
  Plan plan = load_experiment(experiment_file(options.experiment), {.seed = options.seed});
  if (options.shard) take_shard(at_place("--shard", [&] { return parse_shard(*options.shard); }), plan);
  const fs::path file = output_name(options, plan.shard);
  const std::optional<Group> results = run_with_terminal(file, inputs.paths, plan, team, options);
  if (options.quiet) return results ? Exit::done : Exit::interrupted;
  if (!results) {
    tell(fmt::format("interrupted; the work is saved in {}, and the same command{} continues it", file.string(),
                     options.overwrite      ? " without --overwrite"
                     : options.redo.empty() ? ""
                                            : " without --redo"));
    return Exit::interrupted;
  }
  print(results_table(*results));
  flush_output();
  tell(fmt::format("the results are in {}", file.string()));
  return Exit::done;
}

// Scripts start shards on only some ranks, or several in turn on one, and MPI would then hang or abort.
std::optional<std::string> job_to_share(const RunOptions& options) {
  const char* asked = std::getenv("FECSIM_SHARE_SHARD");
  if (options.shard && (asked == nullptr || std::string_view(asked) != "1")) return {};
  return fmt::format("{}\n{}\n{}\n{}", options.experiment, options.output.value_or(""), options.shard.value_or(""),
                     options.seed.value_or(0));
}

// Ranks that were all given one shard meet only at its file. Were the later ones to fail, the launcher would end the
// first, so they wait, and then find its work done.
Exit lead_in_turn(const Team& team, RunOptions options) {
  for (bool has_waited = false; !stop_requested(); has_waited = true) {
    try {
      return lead(team, options);
    } catch (const OutputBusy&) {
      if (!has_waited)
        tell(
            fmt::format("warning: another process has shard {}, so this rank waits; for ranks to share one shard, "
                        "set FECSIM_SHARE_SHARD=1",
                        options.shard.value_or("")));
    }
    options.quiet = true;
    options.overwrite = false;
    options.redo.clear();
    catch_interrupts();
    std::this_thread::sleep_for(std::chrono::seconds(1));
  }
  return Exit::interrupted;
}

}  // namespace

Exit run_command(const RunOptions& options) {
  if (options.simd) at_place("--simd", [&] { use_vector_target(*options.simd); });
  const Launch launch = this_launch();
  const std::optional<std::string> job = job_to_share(options);
  const Ranks ranks(launch, job);
  if (!ranks.obstacle().empty()) tell("warning: " + ranks.obstacle());
  const int threads = options.threads.value_or(ranks.default_threads());
  if (!job && launch.ranks > 1) return lead_in_turn(Team(ranks, threads), options);
  if (ranks.rank() == 0) return lead(Team(ranks, threads), options);

  // A launcher signals every rank, and the others must stay until the first has saved.
  catch_interrupts();
  serve_team(ranks, threads);
  return Exit::done;
}

}  // namespace fecsim
