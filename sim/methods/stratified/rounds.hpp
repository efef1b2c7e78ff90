// Runs the curves of the method "stratified", one set of strata at a time.
#pragma once

#include <deque>
#include <map>

#include "sim/engine/rounds.hpp"
#include "sim/engine/until_wer.hpp"
#include "sim/engine/workers.hpp"
#include "sim/methods/stratified/allocation.hpp"

namespace fecsim {

class StratifiedRounds : public Rounds {
 public:
  StratifiedRounds(const Plan& plan, RunState& state, const Workers& workers);

  bool finished() const override { return waiting_.empty(); }
  void advance() override;

  std::pair<size_t, size_t> current_point() const override;
  size_t points_left() const override;

 private:
  // Points that share strata.
  struct Set {
    size_t curve;
    size_t first;
    size_t count;
  };

  std::span<PointState> points_of(const Set& set) const {
    return std::span(state_[set.curve]).subspan(set.first, set.count);
  }
  void open_next_set();
  void note_finished(const Set& set);

  const Plan& plan_;
  RunState& state_;
  const Workers& workers_;
  std::map<size_t, UntilWer> until_;  // by curve
  std::deque<Set> waiting_;
  std::optional<Allocation> allocation_;  // of the first that is waiting
  double batch_seconds_ = 0;
};

}  // namespace fecsim
