// Works through a plan, continuing a results file and saving into it.
#pragma once

#include <filesystem>

#include "sim/engine/run.hpp"
#include "sim/results/format.hpp"

namespace fecsim {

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
};

// Gives the results, or nothing if a stop was requested. `inputs` must not be overwritten. The file may add to the
// plan.
std::optional<Group> run_into(const std::filesystem::path& file, std::span<const std::filesystem::path> inputs,
                              Plan& plan, const FileRun& options);

}  // namespace fecsim
