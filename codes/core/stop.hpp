// Cutting a slow batch short.
#pragma once

#include "fecsim/parts/decoder.hpp"

namespace fecsim {

// What `check_for_stop` throws. It is no std::exception, so that nothing takes it for an error.
struct Stopped {};

// Safe in a signal handler. It holds for every thread, and for good.
void request_stop();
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

}  // namespace fecsim
