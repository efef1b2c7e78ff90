#include "codes/graph/edge_growth.hpp"

#include <numeric>
#include <optional>
#include <utility>

#include "codes/core/error.hpp"
#include "codes/core/split_mix.hpp"

namespace fecsim {
namespace {

using Indices = SparseMatrix::Indices;

// Each new edge of a column goes to a check that still has room and is as far from it as can be.
class Growth {
 public:
  Growth(size_t columns, const Positions& row_degrees, uint64_t seed)
      : rows_(row_degrees.size()),
        columns_(columns),
        room_(row_degrees),
        with_room_(std::ranges::max(row_degrees) + 1),
        place_(row_degrees.size()),
        seen_(row_degrees.size()),
        random_(seed) {
    constexpr size_t kVisitsInAll = 12'000'000;  // a long code's searches stop early, so that the time stays linear
    for (uint32_t row = 0; row < rows_.size(); ++row) file(row);
    edges_left_ = std::accumulate(room_.begin(), room_.end(), size_t{0});
    most_visits_ = kVisitsInAll / edges_left_;
  }

  void add_edge(uint32_t column) {
    explore(column, most_visits_);
    if (const std::optional<uint32_t> row = unreached_with_room()) return join(*row, column);
    const auto farthest =
        std::find_if(reached_.rbegin(), reached_.rend(), [&](uint32_t row) { return room_[row] > 0; });
    const uint32_t row = *farthest;
    const auto order = static_cast<size_t>(reached_.rend() - farthest) - 1;
    const bool repeats = order < columns_[column].size();
    if (order < near_ && (trade(row, column, true) || (repeats && trade(row, column, false)))) return;
    if (repeats) refuse("no matrix with these degrees was found; use a larger n or lower degrees");
    join(row, column);
  }

  SparseMatrix matrix() && { return {columns_.size(), std::move(rows_)}; }

 private:
  // Lists the checks by distance from the column. The first `near_` would close a cycle of length 2 or 4.
  void explore(uint32_t column, size_t most_visits) {
    ++search_;
    reached_.clear();
    const auto reach_from = [&](uint32_t from) {
      steps_ += columns_[from].size();
      for (const uint32_t row : columns_[from]) {
        if (std::exchange(seen_[row], search_) != search_) reached_.push_back(row);
      }
    };
    reach_from(column);
    const size_t own = reached_.size();
    near_ = own;
    for (size_t i = 0, visits = 0; i < reached_.size() && (i < own || visits < most_visits); ++i) {
      for (const uint32_t next : rows_[reached_[i]]) reach_from(next);
      visits += rows_[reached_[i]].size();
      if (i < own) near_ = reached_.size();
    }
  }

  // The emptiest, so that the checks fill evenly.
  std::optional<uint32_t> unreached_with_room() {
    for (size_t room = with_room_.size(); --room > 0;) {
      const Indices& rows = with_room_[room];
      const size_t start = rows.empty() ? 0 : random_.below(rows.size());
      for (size_t i = 0; i < rows.size(); ++i) {
        if (const uint32_t row = rows[(start + i) % rows.size()]; seen_[row] != search_) return row;
      }
    }
    return std::nullopt;
  }

  // In a crowded graph nearly every edge needs trades from some point on, and hardly any trade succeeds.
  void note_trading(size_t steps) {
    constexpr double kMostSteps = 1e10;
    if (steps_of_trades_ == 0) left_at_first_trade_ = edges_left_;
    steps_of_trades_ += static_cast<double>(steps);
    const double share_done =
        static_cast<double>(left_at_first_trade_ - edges_left_ + 1) / static_cast<double>(left_at_first_trade_);
    if (steps_of_trades_ > kMostSteps * std::max(share_done, 0.05))
      refuse(
          "these degrees crowd the graph so much that avoiding its short cycles would take too long; use a larger n or "
          "lower degrees");
  }

  bool is_clear(uint32_t row, uint32_t column, bool of_four_cycles) {
    const size_t before = steps_;
    explore(column, 0);
    note_trading(steps_ - before);
    const auto end = reached_.begin() + static_cast<long>(of_four_cycles ? near_ : columns_[column].size());
    return std::find(reached_.begin(), end, row) == end;
  }

  // The last checks with room may all be near. Another column then takes that room, and gives up its own place.
  bool trade(uint32_t row, uint32_t column, bool avoid_four_cycles) {
    constexpr int kTries = 200;
    for (int i = 0; i < kTries; ++i) {
      const auto other = static_cast<uint32_t>(random_.below(columns_.size()));
      if (other == column || columns_[other].empty()) continue;
      const uint32_t freed = columns_[other][random_.below(columns_[other].size())];
      disconnect(freed, other);
      if (freed != row && is_clear(freed, column, avoid_four_cycles)) {
        link(freed, column);
        if (is_clear(row, other, avoid_four_cycles)) {
          join(row, other);
          return true;
        }
        disconnect(freed, column);
      }
      link(freed, other);
    }
    return false;
  }

  void link(uint32_t row, uint32_t column) {
    rows_[row].push_back(column);
    columns_[column].push_back(row);
  }

  void disconnect(uint32_t row, uint32_t column) {
    std::erase(rows_[row], column);
    std::erase(columns_[column], row);
  }

  void file(uint32_t row) {
    place_[row] = with_room_[room_[row]].size();
    with_room_[room_[row]].push_back(row);
  }

  // Links them, and takes up the room.
  void join(uint32_t row, uint32_t column) {
    link(row, column);
    --edges_left_;
    Indices& peers = with_room_[room_[row]--];
    place_[peers.back()] = place_[row];
    peers[place_[row]] = peers.back();
    peers.pop_back();
    file(row);
  }

  std::vector<Indices> rows_;
  std::vector<Indices> columns_;
  Positions room_;
  std::vector<Indices> with_room_;  // the checks, by their room
  Indices place_;                   // of each check there
  Indices seen_;                    // the last search that reached it
  Indices reached_;
  uint32_t search_ = 0;
  size_t near_ = 0;
  size_t most_visits_;
  size_t edges_left_;
  size_t left_at_first_trade_ = 0;
  size_t steps_ = 0;  // of all searches
  double steps_of_trades_ = 0;
  SplitMix random_;
};

}  // namespace

// The columns of least degree go first, while there is most freedom.
SparseMatrix grow_edges(const Positions& column_degrees, const Positions& row_degrees, uint64_t seed) {
  Positions order = complement({}, column_degrees.size());
  std::ranges::reverse(order);
  std::ranges::stable_sort(order, {}, [&](size_t column) { return column_degrees[column]; });
  Growth growth(column_degrees.size(), row_degrees, seed);
  for (const size_t column : order) {
    for (size_t i = 0; i < column_degrees[column]; ++i) growth.add_edge(column);
  }
  return std::move(growth).matrix();
}

}  // namespace fecsim
