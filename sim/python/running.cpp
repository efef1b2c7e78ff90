// Runs and other commands in this process, where parts written in Python can be called.
#include <omp.h>
#include <pthread.h>

#include "sim/cli/commands.hpp"
#include "sim/cli/installation.hpp"
#include "sim/cli/output/progress_line.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/library/file_run.hpp"
#include "sim/python/binding.hpp"
#include "sim/python/self_contained.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim::python {
namespace {

// A forked child would wait for ever on this thread's idle team, which it does not inherit.
void dismiss_idle_threads() { omp_pause_resource_all(omp_pause_soft); }

// An interrupt of the calling thread also ends the other threads' slow batches.
class Interruptible {
 public:
  Interruptible() = default;
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;
  ~Interruptible() {
    if (std::exchange(has_asked, false)) withdraw_stop();
    dismiss_idle_threads();
  }

 private:
  static void look() {
    try {
      look_for_signals();
    } catch (...) {
      has_asked = true;
      request_stop();
      throw;
    }
  }

  static inline thread_local bool has_asked = false;
  Lookout lookout_{look};
};

// `source` is JSON, or else a file or an example. Returns whether the run finished.
bool run_experiment(const std::string& source, bool is_json, const std::string& output, std::optional<int> threads,
                    std::optional<uint64_t> seed, size_t keep_failures, bool overwrite,
                    const std::vector<std::string>& redo, const py::object& warn, const py::object& progress) {
  const bool is_watched = !progress.is_none();
  const py::gil_scoped_release released;
  const Interruptible interruptible;
  const text::FilesRead inputs;
  Plan plan =
      is_json ? parse_experiment(source, {}, {.seed = seed}) : load_experiment(experiment_file(source), {.seed = seed});
  const int team = threads.value_or(default_threads());
  const auto warn_of = [&](const std::string& line) {
    const py::gil_scoped_acquire held;
    warn(printable(line, "\n"));
  };
  const auto before_round = [&](const Run& run) {
    check_for_stop();
    if (!is_watched) return;
    const py::gil_scoped_acquire held;
    progress(run.progress().points_done, run.progress().points_in_all, progress_text(plan, run));
  };
  return run_into(output, inputs.paths, plan,
                  {.experiment = is_json ? "" : source,
                   .threads = team,
                   .keep_failures = keep_failures,
                   .overwrite = overwrite,
                   .redo = redo,
                   .start_workers = [&] { return own_threads(plan.seed, team); },
                   .before_round = before_round,
                   .note = [](const std::string&) {},
                   .insist = warn_of,
                   .warn = [&](const std::vector<std::string>& lines) { std::ranges::for_each(lines, warn_of); }})
      .has_value();
}

// What the program would print, and what it would tell.
std::pair<std::string, std::string> command_here(const std::vector<std::string>& arguments) {
  const py::gil_scoped_release released;
  const Interruptible interruptible;
  Transcript transcript;
  dispatch(arguments);
  return {std::move(transcript.printed), std::move(transcript.told)};
}

}  // namespace

void bind_running(py::module_& module) {
  // LLVM's OpenMP reads its variables at the first call, which must come while the package hides those that pin.
  default_threads();
  pthread_atfork(dismiss_idle_threads, nullptr, nullptr);
  module.def("run", run_experiment).def("command", command_here).def("self_contained", self_contained);
}

}  // namespace fecsim::python
