#include "sim/engine/limit_work.hpp"

#include <mutex>
#include <shared_mutex>
#include <thread>

#include "codes/core/stop.hpp"
#include "sim/engine/workers.hpp"
#include "sim/theory/limits/limits.hpp"
#include "sim/theory/limits/threshold.hpp"
#include "sim/theory/raw_ber.hpp"

namespace fecsim {

struct LimitWork::Parts {
  // It shares a fixed effort among the curves in their order, and so runs on one thread.
  struct Stage {
    void (*add)(const Plan&, Theory&);
    std::optional<Theory> found = {};
  };

  void finish(Stage& stage) const {
    if (stage.found) return;
    Theory theory(plan.curves.size());
    stage.add(plan, theory);
    stage.found = std::move(theory);
  }

  // In the order of `theory_of`.
  Theory sum() const {
    Theory theory(plan.curves.size());
    const auto add = [&](const Stage& stage) {
      for (size_t i = 0; stage.found && i < theory.size(); ++i) theory[i].add((*stage.found)[i]);
    };
    add(of_size);
    add(union_bounds);
    thresholds.add_to(theory);
    add(of_lines);
    add(raw_ber);
    return theory;
  }

  const Plan& plan;
  ThresholdSearches thresholds{plan};
  Stage of_size{add_limits_of_size};
  Stage union_bounds{add_union_bounds};
  Stage of_lines{add_limits_of_lines};
  Stage raw_ber{add_raw_ber};
};

LimitWork::LimitWork(const Plan& plan, int threads, std::optional<Theory> known)
    : threads_(threads), limits_(std::move(known)), parts_(limits_ ? nullptr : new Parts{plan}) {}

LimitWork::~LimitWork() = default;

void LimitWork::work_for(double seconds) {
  if (limits_) return;
  const std::thread::id caller = std::this_thread::get_id();
  const std::array shared{&parts_->union_bounds, &parts_->raw_ber};
  std::atomic<size_t> next = 0;
  std::shared_timed_mutex working;
  std::atomic<bool> is_cut_short = false;
  on_threads(threads_, [&] {
    const bool is_caller = std::this_thread::get_id() == caller;
    try {
      const TimeLimit limit(seconds);
      const std::shared_lock is_working(working);
      // These two make channels, which a user's family need not be able to do on several threads.
      if (is_caller) {
        parts_->finish(parts_->of_size);
        parts_->finish(parts_->of_lines);
      }
      for (size_t i = next++; i < shared.size(); i = next++) parts_->finish(*shared[i]);
      parts_->thresholds.work();
    } catch (const Stopped&) {
      is_cut_short = true;
    }
    // Under Python only this thread can notice an interrupt.
    while (is_caller && !std::unique_lock(working, std::chrono::milliseconds(20)).owns_lock()) check_for_stop();
  });
  if (!is_cut_short) limits_ = parts_->sum();
}

Theory LimitWork::beside(Theory exact_rates) const {
  for (size_t i = 0; i < exact_rates.size(); ++i) {
    if (limits_) {
      exact_rates[i].add((*limits_)[i]);
    } else {
      exact_rates[i].omit({"capacity", "limits", kRawBer},
                          "the run had not yet worked them out; running the experiment into the file adds them");
    }
  }
  return exact_rates;
}

}  // namespace fecsim
