// The processes that a launcher such as mpirun has started together. This is the only place that knows MPI.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/engine/launcher.hpp"

namespace fecsim {

class Ranks {
 public:
  // Joins the others, if there are any and all have the same `job`. Otherwise this process is a team of one.
  // With no job, MPI is not even started.
  Ranks(const Launch& launch, const std::optional<std::string>& job);
  ~Ranks();
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;

  int rank() const { return rank_; }
  int size() const { return size_; }
  // OMP_NUM_THREADS, or this rank's share of the cores of its machine.
  int default_threads() const;

  // Every rank calls these in the same order. All get rank 0's bytes; rank 0 gets everyone's.
  std::string broadcast(std::string bytes) const;
  std::vector<std::string> gather(const std::string& bytes) const;

  // Why this build cannot join the others that the launcher has started, or "".
  const std::string& obstacle() const { return obstacle_; }

 private:
  void join(const Launch& launch, const std::string& job);

  std::string obstacle_;
  int rank_ = 0;
  int size_ = 1;
  int on_this_machine_ = 1;
};

}  // namespace fecsim
