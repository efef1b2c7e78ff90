// The line that a run redraws on standard error.
#pragma once

#include <chrono>

#include "sim/engine/run.hpp"

namespace fecsim {

// Of an unfinished run.
std::string progress_text(const Plan& plan, const Run& run);

class ProgressLine {
 public:
  // It stays blank unless it is `wanted` and standard error is a terminal.
  explicit ProgressLine(bool wanted);
  ~ProgressLine() { erase(); }
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  // The run must be unfinished. Calls that come too fast to read are ignored.
  void draw(const Plan& plan, const Run& run);
  void draw(const std::string& text);
  void erase();

 private:
  bool enabled_;
  std::optional<std::chrono::steady_clock::time_point> drawn_at_;
};

}  // namespace fecsim
