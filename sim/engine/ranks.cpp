#include "sim/engine/ranks.hpp"

#ifdef FECSIM_HAS_MPI
#include <mpi.h>
#endif

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "sim/engine/workers.hpp"

namespace fecsim {

int Ranks::default_threads() const {
  const int allowed = fecsim::default_threads();
  if (on_this_machine_ <= 1 || std::getenv("OMP_NUM_THREADS") != nullptr) return allowed;
  return std::clamp(std::max(cores_of_launcher(), allowed) / on_this_machine_, 1, allowed);
}

// Starting MPI takes a third of a second, so a lone process does without.
Ranks::Ranks(const Launch& launch, const std::optional<std::string>& job) : on_this_machine_(launch.ranks_here) {
  if (launch.ranks > 1 && job) join(launch, *job);
}

#ifdef FECSIM_HAS_MPI

namespace {

// Without the right protocol, starting MPI may abort or hang.
bool can_try(const Launch& launch) {
#ifdef OPEN_MPI
  // Until version 5 it could be built for Slurm's PMI.
  if (launch.protocol == Launch::Protocol::pmi) return launch.is_slurm && OMPI_MAJOR_VERSION < 5;
#else
  // MPICH can be built for Slurm's PMIx, but aborts under Open MPI's.
  if (launch.protocol == Launch::Protocol::pmix) return launch.is_slurm;
#endif
  return launch.protocol != Launch::Protocol::none;
}

// Such as "Open MPI v4.1.4". It may be asked before MPI starts.
std::string library_name() {
  std::string text(MPI_MAX_LIBRARY_VERSION_STRING, '\0');
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  text.resize(text.find_first_of(std::string_view(",\n\0", 3)));
  std::ranges::replace(text, '\t', ' ');
  text.erase(std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }), text.end());
  return text;
}

std::string wrong_launcher(const Launch& launch) {
#ifdef OPEN_MPI
  const char* plugin = "pmix";
#else
  const char* plugin = "pmi2";
#endif
  return fmt::format(
      "this build's MPI ({}) cannot join ranks that were started by {}, so they cannot share a run; start them with "
      "that MPI's own mpiexec or with srun --mpi={}, or use --shard",
      library_name(), launch.launcher, plugin);
}

}  // namespace

// MPI ends the whole job on any error of its own, so no call here is checked.
void Ranks::join(const Launch& launch, const std::string& job) {
  if (!can_try(launch)) {
    obstacle_ = wrong_launcher(launch);
    return;
  }
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  // An MPI that does not understand the launcher takes each rank for the only one.
  if (size_ == 1) {
    obstacle_ = wrong_launcher(launch);
    MPI_Finalize();
    return;
  }
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &on_this_machine_);
  MPI_Comm_free(&machine);

  int same = broadcast(job) == job ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &same, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  if (same != 0) return;
  // Ending MPI waits for the others, so it is done before their work sets them apart.
  MPI_Finalize();
  rank_ = 0;
  size_ = 1;
}

Ranks::~Ranks() {
  if (size_ > 1) MPI_Finalize();
}

std::string Ranks::broadcast(std::string bytes) const {
  if (size_ == 1) return bytes;
  int length = static_cast<int>(bytes.size());
  MPI_Bcast(&length, 1, MPI_INT, 0, MPI_COMM_WORLD);
  bytes.resize(length);
  MPI_Bcast(bytes.data(), length, MPI_BYTE, 0, MPI_COMM_WORLD);
  return bytes;
}

std::vector<std::string> Ranks::gather(const std::string& bytes) const {
  if (size_ == 1) return {bytes};
  const int length = static_cast<int>(bytes.size());
  std::vector<int> lengths(size_);
  MPI_Gather(&length, 1, MPI_INT, lengths.data(), 1, MPI_INT, 0, MPI_COMM_WORLD);
  std::vector<int> starts(size_);
  std::exclusive_scan(lengths.begin(), lengths.end(), starts.begin(), 0);
  std::string all(starts.back() + lengths.back(), '\0');
  MPI_Gatherv(bytes.data(), length, MPI_BYTE, all.data(), lengths.data(), starts.data(), MPI_BYTE, 0, MPI_COMM_WORLD);
  std::vector<std::string> parts;
  for (int i = 0; rank_ == 0 && i < size_; ++i) parts.push_back(all.substr(starts[i], lengths[i]));
  return parts;
}

#else

void Ranks::join(const Launch&, const std::string&) {
  obstacle_ = "this build has no MPI, so the ranks cannot share a run; install MPI and build again, or use --shard";
}
Ranks::~Ranks() = default;
std::string Ranks::broadcast(std::string bytes) const { return bytes; }
std::vector<std::string> Ranks::gather(const std::string& bytes) const { return {bytes}; }

#endif

}  // namespace fecsim
