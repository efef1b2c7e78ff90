// Cutting a slow batch short.
#pragma once

#include "fecsim/parts/decoder.hpp"

namespace fecsim {

// What `check_for_stop` throws. It is no std::exception, so that nothing takes it for an error.
struct Stopped {};

// Safe in a signal handler. It holds for every thread, until it is withdrawn.
void request_stop();
void withdraw_stop();
bool stop_requested();

// While one lives, `check_for_stop` throws on its thread once the time is up, or soon after a stop is requested.
class TimeLimit {
 public:
  explicit TimeLimit(double seconds);
  ~TimeLimit();
  TimeLimit(const TimeLimit&) = delete;
  TimeLimit& operator=(const TimeLimit&) = delete;

  bool is_over() const;

 private:
  double start_;
  double seconds_;
  const TimeLimit* outer_;
};

// While one lives, `check_for_stop` on its thread calls `look`, which may throw, about twenty times a second.
class Lookout {
 public:
  explicit Lookout(void (*look)());
  ~Lookout();
  Lookout(const Lookout&) = delete;
  Lookout& operator=(const Lookout&) = delete;

  void look_if_due();

 private:
  void (*look_)();
  double looked_at_;
  Lookout* outer_;
};

}  // namespace fecsim
