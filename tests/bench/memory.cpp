#include "tests/bench/memory.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <vector>

#include "codes/core/kernels/targets.hpp"

namespace fecsim::bench {
namespace {

bool succeeds(std::vector<std::string> command) {
  std::vector<char*> arguments(command.size() + 1);
  for (size_t i = 0; i < command.size(); ++i) arguments[i] = command[i].data();
  pid_t child = 0;
  int status = 0;
  return posix_spawnp(&child, arguments[0], nullptr, nullptr, arguments.data(), environ) == 0 &&
         waitpid(child, &status, 0) == child && status == 0;
}

}  // namespace

// A child's peak starts at the size of its parent, so the small GNU time stands between this process and the run.
double peak_megabytes(const Work& work, uint64_t words) {
  std::string folder = std::filesystem::temp_directory_path() / "fecsim-benchmark-XXXXXX";
  if (!mkdtemp(folder.data())) throw std::runtime_error("cannot make the folder " + folder);
  std::ofstream(folder + "/run.json") << work.experiment(fmt::format(R"("max_words": {})", words));
  const bool ran = succeeds({"time", "-f", "%M", "-o", folder + "/peak", FECSIM_PROGRAM, "run", folder + "/run.json",
                             "-o", folder + "/run.h5", "--simd", vector_target(), "--quiet"});
  double kibibytes = 0;
  std::ifstream(folder + "/peak") >> kibibytes;
  std::filesystem::remove_all(folder);
  if (!ran || kibibytes <= 0) throw std::runtime_error("could not run " FECSIM_PROGRAM " under GNU time");
  return kibibytes * 1024 / 1e6;
}

}  // namespace fecsim::bench
