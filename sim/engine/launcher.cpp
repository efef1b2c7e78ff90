#include "sim/engine/launcher.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <thread>

#include "sim/engine/cgroup.hpp"

namespace fecsim {
namespace {

std::string variable_text(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr ? value : "";
}

int leading_count(const std::string& text) { return static_cast<int>(std::strtol(text.c_str(), nullptr, 10)); }

int variable_count(const char* variable) { return leading_count(variable_text(variable)); }

// A rank leads a process group, which holds any script that it starts.
pid_t launcher_process() {
  std::string status;
  std::getline(std::ifstream(fmt::format("/proc/{}/stat", getpgrp())), status);
  std::istringstream after_name(status.substr(status.rfind(')') + 1));
  char state = 0;
  pid_t parent = 0;
  after_name >> state >> parent;
  return parent;
}

}  // namespace

// Inside a Slurm job mpirun starts its helpers with srun, so Slurm's variables count last.
Launch this_launch() {
  using enum Launch::Protocol;
  if (const int ranks = variable_count("OMPI_COMM_WORLD_SIZE"); ranks > 0)
    return {"Open MPI's mpirun", pmix, false, ranks, variable_count("OMPI_COMM_WORLD_LOCAL_SIZE")};
  const int pmi_ranks = variable_count("PMI_SIZE");
  const int tasks = variable_count("SLURM_STEP_NUM_TASKS");
  if (const int here = variable_count("MPI_LOCALNRANKS"); pmi_ranks > 0 && (here > 0 || tasks == 0))
    return {"the mpiexec of MPICH or Intel MPI", pmi, false, pmi_ranks, here};
  if (tasks == 0) return {};
  const int here = tasks_on_node(variable_text("SLURM_STEP_TASKS_PER_NODE"), variable_count("SLURM_NODEID"));
  if (!variable_text("PMIX_RANK").empty()) return {"srun --mpi=pmix", pmix, true, tasks, here};
  if (pmi_ranks > 0) return {"srun --mpi=pmi2", pmi, true, tasks, here};
  return {"srun without --mpi", none, true, tasks, here};
}

int tasks_on_node(const std::string& list, int node) {
  std::istringstream entries(list);
  for (std::string entry; std::getline(entries, entry, ',');) {
    const size_t times = entry.find('x');
    node -= times == std::string::npos ? 1 : leading_count(entry.substr(times + 1));
    if (node < 0) return leading_count(entry);
  }
  return 1;
}

int cores_of_launcher() {
  int cores = static_cast<int>(std::thread::hardware_concurrency());
#ifdef __linux__
  cpu_set_t allowed;
  if (const pid_t launcher = launcher_process();
      launcher > 0 && sched_getaffinity(launcher, sizeof allowed, &allowed) == 0)
    cores = CPU_COUNT(&allowed);
#endif
  cores = static_cast<int>(std::min<size_t>(cores, cgroup_cores().value_or(SIZE_MAX)));
  const int granted = variable_count("SLURM_CPUS_ON_NODE");
  return granted > 0 ? std::min(cores, granted) : cores;
}

}  // namespace fecsim
