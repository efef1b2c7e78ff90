#include "sim/cli/interrupt.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>
#include <string_view>

#include "codes/core/stop.hpp"

namespace fecsim {
namespace {

constexpr int64_t kNever = -1;
// `timeout` and batch systems signal the process and then its group. Signals this close are one request.
constexpr int64_t kEchoMilliseconds = 100;

std::atomic<int64_t> first_signal_at = kNever;

constexpr unsigned kPatienceSeconds = 3;

void on_slow_stop(int) {
  constexpr std::string_view kAdvice =
      "\nfecsim: finishing a slow batch; a second signal ends the run at once, and loses only the work since the last "
      "checkpoint\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, kAdvice.data(), kAdvice.size());
}

void on_signal(int number) {
  timespec time{};
  clock_gettime(CLOCK_MONOTONIC, &time);
  const int64_t now = int64_t{time.tv_sec} * 1000 + time.tv_nsec / 1'000'000;
  int64_t first = kNever;
  if (first_signal_at.compare_exchange_strong(first, now)) {
    request_stop();
    alarm(kPatienceSeconds);
    return;
  }
  if (now - first < kEchoMilliseconds) return;
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  struct sigaction reminder = action;
  reminder.sa_handler = on_slow_stop;
  sigaction(SIGALRM, &reminder, nullptr);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);

  struct sigaction hang_up {};
  sigaction(SIGHUP, nullptr, &hang_up);
  if (hang_up.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);  // `nohup` stays in force
}

}  // namespace fecsim
