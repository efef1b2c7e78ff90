// Sharing a round's trials among ranks. Rank 0 decides everything, as a lone process would; the others only count.
#pragma once

#include "sim/engine/ranks.hpp"
#include "sim/engine/workers.hpp"

namespace fecsim {

// Rank 0's side. The others are dismissed when it ends, however that comes about.
class Team {
 public:
  Team(const Ranks& ranks, int threads) : ranks_(ranks), threads_(threads) {}
  ~Team();
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;

  int own_threads() const { return threads_; }
  // Sends the plan to the others. It and the team must outlive the result.
  Workers workers_for(const Plan& plan) const;

 private:
  const Ranks& ranks_;
  int threads_;
};

// The side of every other rank. It returns when dismissed, and what goes wrong here is thrown on rank 0.
void serve_team(const Ranks& ranks, int threads);

}  // namespace fecsim
