#include "tests/bench/program.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include "codes/simd/targets.hpp"

namespace fecsim::bench {

std::string output_of(std::vector<std::string> command) {
  std::vector<char*> arguments(command.size() + 1);
  for (size_t i = 0; i < command.size(); ++i) arguments[i] = command[i].data();
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw std::runtime_error("cannot make a pipe");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  pid_t child = 0;
  const bool started = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ) == 0;
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);

  std::string output;
  std::array<char, 4096> piece{};
  for (ssize_t size = 0; (size = read(ends[0], piece.data(), piece.size())) > 0;) output.append(piece.data(), size);
  close(ends[0]);
  int status = 0;
  if (!started || waitpid(child, &status, 0) != child || status != 0)
    throw std::runtime_error("could not run " + command[0]);
  return output;
}

TemporaryFolder::TemporaryFolder() : path_(std::filesystem::temp_directory_path() / "fecsim-benchmark-XXXXXX") {
  if (!mkdtemp(path_.data())) throw std::runtime_error("cannot make the folder " + path_);
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

// A child's peak starts at the size of its parent, so the small GNU time stands between this process and the command.
Footprint footprint_of_command(std::vector<std::string> command) {
  const TemporaryFolder folder;
  command.insert(command.begin(), {"time", "-f", "%M", "-o", folder / "peak"});
  const auto start = Clock::now();
  output_of(std::move(command));
  Footprint footprint{seconds_since(start), 0};
  std::ifstream(folder / "peak") >> footprint.megabytes;
  footprint.megabytes *= 1024 / 1e6;
  return footprint;
}

Footprint footprint_of(const std::string& experiment, int threads, size_t repeats, int ranks) {
  const TemporaryFolder folder;
  std::ofstream(folder / "run.json") << experiment;
  std::vector<std::string> command;
  if (ranks > 1) command = {FECSIM_MPIEXEC, "-n", std::to_string(ranks)};
  command.insert(command.end(), {FECSIM_PROGRAM, "run", folder / "run.json", "-o", folder / "run.h5", "--simd",
                                 vector_target(), "--threads", std::to_string(threads), "--overwrite", "--quiet"});
  std::vector<Footprint> runs(repeats);
  for (Footprint& run : runs) run = footprint_of_command(command);
  std::ranges::sort(runs, {}, &Footprint::seconds);
  return runs[repeats / 2];
}

}  // namespace fecsim::bench
