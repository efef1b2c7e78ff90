#include "codes/core/stop.hpp"

#include <atomic>
#include <ctime>
#include <utility>

namespace fecsim {
namespace {

// Quick work is finished even after a request, so that it is not lost.
constexpr double kGraceSeconds = 0.2;

std::atomic<bool> is_requested = false;
thread_local const TimeLimit* current_limit = nullptr;
thread_local Lookout* current_lookout = nullptr;

// It ticks every few milliseconds, and takes a few nanoseconds to read.
double coarse_clock() {
  timespec time{};
#ifdef CLOCK_MONOTONIC_COARSE
  clock_gettime(CLOCK_MONOTONIC_COARSE, &time);
#else
  clock_gettime(CLOCK_MONOTONIC, &time);
#endif
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace

void request_stop() { is_requested = true; }

void withdraw_stop() { is_requested = false; }

bool stop_requested() { return is_requested; }

TimeLimit::TimeLimit(double seconds)
    : start_(coarse_clock()), seconds_(seconds), outer_(std::exchange(current_limit, this)) {}

TimeLimit::~TimeLimit() { current_limit = outer_; }

bool TimeLimit::is_over() const {
  const double elapsed = coarse_clock() - start_;
  return elapsed > seconds_ || (elapsed > kGraceSeconds && is_requested);
}

Lookout::Lookout(void (*look)())
    : look_(look), looked_at_(coarse_clock()), outer_(std::exchange(current_lookout, this)) {}

Lookout::~Lookout() { current_lookout = outer_; }

void Lookout::look_if_due() {
  if (coarse_clock() - looked_at_ < 0.05) return;
  look_();
  looked_at_ = coarse_clock();
}

void check_for_stop() {
  if (current_lookout != nullptr) current_lookout->look_if_due();
  if (current_limit != nullptr && current_limit->is_over()) throw Stopped();
}

}  // namespace fecsim
