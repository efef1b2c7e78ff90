// Which rank gets which task of a round.
#pragma once

#include <cstddef>
#include <vector>

namespace fecsim {

// Tasks are dealt like cards, so that every rank gets a like mix, and a faster rank gets more.
class Dealer {
 public:
  explicit Dealer(std::vector<int> threads_by_rank);

  int threads() const { return all_threads_; }
  // The rank of each task.
  std::vector<int> deal(size_t tasks) const;
  // By rank: the mean time of its tasks in the last round, which had `tasks` in all.
  void learn(size_t tasks, const std::vector<double>& task_seconds);

 private:
  // With only a few tasks a thread, one more or less would matter more than any difference in speed.
  bool are_many(size_t tasks) const { return tasks >= 8 * static_cast<size_t>(all_threads_); }

  std::vector<int> threads_;
  int all_threads_;
  std::vector<double> slowness_;  // of one thread of each rank, against the mean
};

}  // namespace fecsim
