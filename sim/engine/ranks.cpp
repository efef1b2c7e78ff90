#include "sim/engine/ranks.hpp"

#ifdef FECSIM_HAS_MPI
#include <mpi.h>
#endif

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <thread>

#include "sim/engine/workers.hpp"

namespace fecsim {
namespace {

bool is_above_one(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr && std::strtol(value, nullptr, 10) > 1;
}

// Starting MPI takes a third of a second, so a lone process does without.
bool was_launched_with_others() {
  return is_above_one("OMPI_COMM_WORLD_SIZE") || is_above_one("PMI_SIZE") ||
         (std::getenv("PMIX_RANK") != nullptr && is_above_one("SLURM_STEP_NUM_TASKS"));
}

}  // namespace

int Ranks::default_threads() const {
  const int allowed = fecsim::default_threads();
  if (on_this_machine_ == 1 || std::getenv("OMP_NUM_THREADS") != nullptr) return allowed;
  return std::clamp(static_cast<int>(std::thread::hardware_concurrency()) / on_this_machine_, 1, allowed);
}

#ifdef FECSIM_HAS_MPI

// MPI ends the whole job on any error of its own, so no call here is checked.
Ranks::Ranks(const std::string& job) : has_joined_(was_launched_with_others()) {
  if (!has_joined_) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &on_this_machine_);
  MPI_Comm_free(&machine);

  int same = broadcast(job) == job ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &same, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  if (same != 0) return;
  // Ending MPI waits for the others, so it is done before their work sets them apart.
  MPI_Finalize();
  has_joined_ = false;
  rank_ = 0;
  size_ = 1;
}

Ranks::~Ranks() {
  if (has_joined_) MPI_Finalize();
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

bool Ranks::are_out_of_reach() { return false; }

#else

Ranks::Ranks(const std::string&) {}
Ranks::~Ranks() = default;
std::string Ranks::broadcast(std::string bytes) const { return bytes; }
std::vector<std::string> Ranks::gather(const std::string& bytes) const { return {bytes}; }
bool Ranks::are_out_of_reach() { return was_launched_with_others(); }

#endif

}  // namespace fecsim
