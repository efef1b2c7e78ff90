#include "sim/engine/dealer.hpp"

#include <algorithm>
#include <numeric>
#include <queue>

namespace fecsim {

Dealer::Dealer(std::vector<int> threads_by_rank)
    : threads_(std::move(threads_by_rank)),
      all_threads_(std::accumulate(threads_.begin(), threads_.end(), 0)),
      slowness_(threads_.size(), 1) {}

std::vector<int> Dealer::deal(size_t tasks) const {
  using Turn = std::pair<double, int>;  // when a rank would start another task
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns;
  for (size_t rank = 0; rank < threads_.size(); ++rank) turns.emplace(0, rank);
  std::vector<int> ranks(tasks);
  std::vector<int> dealt(threads_.size());
  for (int& rank : ranks) {
    rank = turns.top().second;
    turns.pop();
    const double pace = are_many(tasks) ? slowness_[rank] : 1;
    turns.emplace(pace * ++dealt[rank] / threads_[rank], rank);
  }
  return ranks;
}

void Dealer::learn(size_t tasks, const std::vector<double>& task_seconds) {
  if (!are_many(tasks) || std::ranges::min(task_seconds) <= 0) return;
  const double mean =
      std::accumulate(task_seconds.begin(), task_seconds.end(), 0.0) / static_cast<double>(threads_.size());
  for (size_t rank = 0; rank < threads_.size(); ++rank)
    slowness_[rank] = (slowness_[rank] + task_seconds[rank] / mean) / 2;
}

}  // namespace fecsim
