// fecsim plot: hands over to the Python package.
#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "sim/cli/commands.hpp"
#include "sim/cli/installation.hpp"
#include "sim/cli/output/terminal.hpp"

namespace fecsim {
namespace {

// Python puts the current folder first on its path, where a user's numpy.py would be run in place of NumPy.
// The option that stops this, -P, needs Python 3.11.
const std::string kLeaveCurrentFolder = "import sys; sys.path[:] = [folder for folder in sys.path if folder]; ";
const std::string kProbe = kLeaveCurrentFolder + "import h5py, matplotlib";
// `python -m fecsim`, with the package's folder as the first argument.
const std::string kRunPackage = kLeaveCurrentFolder +
                                "sys.path.insert(0, sys.argv.pop(1)); import runpy; "
                                "runpy.run_module('fecsim', run_name='__main__', alter_sys=True)";

std::vector<char*> argument_vector(std::vector<std::string>& command) {
  std::vector<char*> pointers;
  pointers.reserve(command.size() + 1);
  for (std::string& argument : command) pointers.push_back(argument.data());
  pointers.push_back(nullptr);
  return pointers;
}

bool can_plot(const std::string& python) {
  posix_spawn_file_actions_t silence;
  posix_spawn_file_actions_init(&silence);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&silence, stream, "/dev/null", O_RDWR, 0);
  }
  std::vector<std::string> command{python, "-c", kProbe};
  pid_t child = 0;
  const int error = posix_spawnp(&child, python.c_str(), &silence, nullptr, argument_vector(command).data(), environ);
  posix_spawn_file_actions_destroy(&silence);
  int status = 0;
  return error == 0 && waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

std::string find_python() {
  if (const char* chosen = std::getenv("FECSIM_PYTHON"); chosen && *chosen) {
    if (can_plot(chosen)) return chosen;
    tell(fmt::format("FECSIM_PYTHON: \"{}\" cannot import h5py and matplotlib; trying python3", chosen));
  }
  for (const char* python : {"python3", "/usr/bin/python3"}) {
    if (can_plot(python)) return python;
  }
  throw std::runtime_error(
      "plotting needs a Python 3 that can import h5py and matplotlib; install them (on Debian and Ubuntu: "
      "python3-h5py, python3-matplotlib), or set FECSIM_PYTHON to an interpreter that has them");
}

}  // namespace

void draw_with_python(const std::string& kind, const std::vector<std::string>& arguments) {
  std::vector<std::string> command{find_python(), "-c", kRunPackage, python_folder(), kind};
  command.insert(command.end(), arguments.begin(), arguments.end());
  // Some figures ask the simulator for theory, and this one matches the package.
  std::error_code unknown;
  setenv("FECSIM", std::filesystem::read_symlink("/proc/self/exe", unknown).c_str(), 1);
  execvp(command.front().c_str(), argument_vector(command).data());
  throw std::runtime_error(fmt::format("cannot start {}: {}", command.front(), std::strerror(errno)));
}

}  // namespace fecsim
