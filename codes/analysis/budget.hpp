// A limit on a search, counted in steps of about a nanosecond.
#pragma once

#include <algorithm>
#include <chrono>
#include <exception>
#include <limits>
#include <optional>

namespace fecsim {

class Budget {
 public:
  struct Spent : std::exception {};

  // A limit on work gives the same answers on every machine. A limit on time does not.
  static Budget of_steps(double steps) { return {steps, std::nullopt}; }
  static Budget of_seconds(double seconds) { return {seconds * 1e9, Clock::now()}; }
  static Budget unlimited() { return of_steps(std::numeric_limits<double>::max()); }

  double left() const {
    const double used = start_ ? std::chrono::duration<double, std::nano>(Clock::now() - *start_).count() : steps_;
    return std::max(0.0, limit_ - used);
  }
  bool affords(double steps) const { return steps <= left(); }

  // Throws Spent at the limit.
  void spend(double steps) {
    steps_ += steps;
    if (!start_ && steps_ > limit_) throw Spent();
    if (!start_ || steps_ < kStepsBetweenReadings) return;
    steps_ = 0;
    if (left() == 0) throw Spent();
  }

  // Runs `work(part)` on a part of this budget, and stops it where that runs out.
  template <class Work>
  void within(double steps, const Work& work) {
    Budget part(std::min(steps, left()), start_ ? std::optional(Clock::now()) : std::nullopt);
    try {
      work(part);
    } catch (const Spent&) {
      part.steps_ = part.limit_;
    }
    steps_ += part.steps_;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr double kStepsBetweenReadings = 1e5;

  Budget(double limit, std::optional<Clock::time_point> start) : limit_(limit), start_(start) {}

  double limit_;
  std::optional<Clock::time_point> start_;
  double steps_ = 0;  // under a clock, since it was last read
};

}  // namespace fecsim
