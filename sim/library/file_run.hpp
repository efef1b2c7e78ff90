// Works through a plan, continuing a results file and saving into it.
#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>

#include "sim/engine/run.hpp"
#include "sim/results/format.hpp"

namespace fecsim {

// The seconds of work before the next checkpoint, when the last took `cost`. Saving takes at most a twentieth of the
// time by default, and at most half of it whatever period was `asked` for.
inline double checkpoint_period(std::optional<double> asked, double cost) {
  return asked ? std::max(*asked, cost) : std::max(10.0, 20 * cost);
}

struct FileRun {
  std::string experiment;  // the place that errors name
  int threads = 1;
  std::optional<double> checkpoint_seconds = {};
  size_t keep_failures = 0;
  bool overwrite = false;
  std::vector<std::string> redo = {};  // curves to start again, as `choose_curves` takes them

  std::function<Workers()> start_workers;  // once the plan is final
  std::function<void(const Run&)> before_round;
  std::function<void(const std::string&)> note;
  std::function<void(const std::string&)> insist;  // a note that even a quiet run should show
  std::function<void(const std::vector<std::string>&)> warn;
  std::function<void(const Plan&, const Run&)> before_round_of_search = {};  // for ranges
  std::function<void()> before_limits = [] {};                               // if they may take long
};

// Gives the results, or nothing if a stop was requested. `inputs` must not be overwritten. The file may add to the
// plan.
std::optional<Group> run_into(const std::filesystem::path& file, std::span<const std::filesystem::path> inputs,
                              Plan& plan, const FileRun& options);

}  // namespace fecsim
