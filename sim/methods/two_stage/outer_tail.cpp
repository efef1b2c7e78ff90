#include "sim/methods/two_stage/outer_tail.hpp"

#include <numeric>

namespace fecsim {
namespace {

// What has happened to a word so far: its damage, and the fate of the symbol that is not yet ended.
class WordStates {
 public:
  explicit WordStates(const Guarantee& guarantee)
      : guarantee_(guarantee),
        has_full_radius_(least_uncovered(guarantee) == guarantee.d),
        damages_(guarantee.d * (has_full_radius_ ? 1 : guarantee.t + 1)) {}

  // It is the last state.
  size_t lost() const { return 3 * damages_; }

  // Calls `visit(state, next)` for each state but `lost` in which a run can find a word.
  template <class Visit>
  void for_each_move(const Layout& layout, const Harm& harm, const Visit& visit) const {
    for (size_t open = 0; open < (layout.has_head ? 3 : 1); ++open) {
      Harm ended = harm;
      Fate& joined = layout.lies_within_a_symbol() ? ended.tail : ended.head;
      joined = std::max(joined, static_cast<Fate>(open));
      const size_t next_open = static_cast<size_t>(std::exchange(ended.tail, Fate::right));
      const size_t errors = ended.count(Fate::wrong);
      const size_t erasures = ended.count(Fate::erased);
      for (size_t damage = 0; damage < damages_; ++damage) {
        const size_t next = sum(damage, errors, erasures);
        visit(open * damages_ + damage, next < damages_ ? next_open * damages_ + next : lost());
      }
    }
  }

 private:
  // A damage is 2 e + s where only that matters, and otherwise e d + s. Too much is `damages_` or more.
  size_t sum(size_t damage, size_t errors, size_t erasures) const {
    if (has_full_radius_) return damage + 2 * errors + erasures;
    errors += damage / guarantee_.d;
    erasures += damage % guarantee_.d;
    return guarantee_.covers(errors, erasures) ? errors * guarantee_.d + erasures : damages_;
  }

  Guarantee guarantee_;
  bool has_full_radius_;
  size_t damages_;
};

void fill_in_harmless(ByHarm<double>& chances) {
  for (std::vector<double>& own : chances) own[0] = std::max(0.0, 1 - std::accumulate(own.begin() + 1, own.end(), 0.0));
}

// The chance of each state after one more run.
std::vector<double> after_run(const WordStates& states, const std::vector<double>& before, const Layout& layout,
                              const std::vector<Harm>& harms, const std::vector<double>& chances) {
  std::vector<double> after(before.size());
  after.back() = before.back();
  for (size_t harm = 0; harm < harms.size(); ++harm) {
    states.for_each_move(layout, harms[harm],
                         [&](size_t state, size_t next) { after[next] += before[state] * chances[harm]; });
  }
  return after;
}

}  // namespace

// The forward-backward algorithm. It adds only positive terms, so a tiny rate keeps its digits.
OuterTail outer_tail(const Weave& weave, const ByHarm<Harm>& harms, ByHarm<double> chances) {
  OuterTail tail;
  fill_in_harmless(chances);
  for (const std::vector<double>& own : chances) tail.lost_given.emplace_back(own.size());
  const WordStates states(weave.outer);
  const size_t lost = states.lost();
  for (const auto& [sequence, share] : weave.words) {
    std::vector<std::vector<double>> forward(sequence.size() + 1, std::vector<double>(lost + 1));
    forward[0][0] = 1;
    for (size_t run = 0; run < sequence.size(); ++run) {
      const size_t layout = sequence[run];
      forward[run + 1] = after_run(states, forward[run], weave.layouts[layout], harms[layout], chances[layout]);
    }
    tail.wer += share * forward.back()[lost];

    std::vector<double> lost_after(lost + 1);
    for (size_t run = sequence.size(); run-- > 0;) {
      const size_t layout = sequence[run];
      lost_after[lost] = 1;
      std::vector<double> lost_before(lost + 1);
      for (size_t harm = 0; harm < harms[layout].size(); ++harm) {
        double given = forward[run][lost];
        states.for_each_move(weave.layouts[layout], harms[layout][harm], [&](size_t state, size_t next) {
          lost_before[state] += chances[layout][harm] * lost_after[next];
          given += forward[run][state] * lost_after[next];
        });
        tail.lost_given[layout][harm] += share * given;
      }
      lost_after = std::move(lost_before);
    }
  }
  tail.wer = std::min(tail.wer, 1.0);
  return tail;
}

std::vector<double> law_of_errors(const Weave& weave, const ByHarm<Harm>& harms, ByHarm<double> chances, size_t most) {
  fill_in_harmless(chances);
  const WordStates states(Guarantee::up_to(2 * most + 1, Guarantee::Beyond::fails));
  std::vector<double> law(most + 2);
  for (const auto& [sequence, share] : weave.words) {
    std::vector<double> now(states.lost() + 1);
    now[0] = 1;
    for (const size_t layout : sequence)
      now = after_run(states, now, weave.layouts[layout], harms[layout], chances[layout]);
    for (size_t damage = 0; damage <= 2 * most; ++damage) law[damage / 2] += share * now[damage];
    law.back() += share * now.back();
  }
  return law;
}

size_t size_of_outer_tail(const Weave& weave) {
  size_t runs = 0;
  for (const auto& [sequence, share] : weave.words) runs += sequence.size();
  return runs * WordStates(weave.outer).lost();
}

}  // namespace fecsim
