#include "sim/cli/output/progress_line.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "sim/cli/output/terminal.hpp"
#include "sim/engine/point_text.hpp"

namespace fecsim {
namespace {

constexpr std::chrono::milliseconds kRedrawPeriod{100};
constexpr const char* kEraseRest = "\x1b[K";

bool can_redraw() {
  const char* type = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && !(type && std::string_view(type) == "dumb");
}

bool in_background() {
  const pid_t foreground = tcgetpgrp(STDERR_FILENO);
  return foreground > 0 && foreground != getpgrp();
}

// Leaves room for the echo of Ctrl-C, since a line that has wrapped cannot be erased.
size_t usable_columns() {
  constexpr int kMargin = 3;
  winsize size{};
  return (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > kMargin ? size.ws_col : 80) - kMargin;
}

// The start of UTF-8 text that is sure to fit: any character beyond ASCII may be two columns wide.
std::string clipped(const std::string& text, size_t columns) {
  size_t used = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    used += byte < 0x80 ? 1 : byte < 0xC0 ? 0 : 2;
    if (used > columns) return text.substr(0, i);
  }
  return text;
}

std::string duration_text(double seconds) {
  constexpr double kMinute = 60;
  constexpr double kHour = 60 * kMinute;
  constexpr double kDay = 24 * kHour;
  if (seconds < 2 * kMinute) return fmt::format("{:.0f} s", std::ceil(seconds));
  if (seconds < 2 * kHour) return fmt::format("{:.0f} min", seconds / kMinute);
  if (seconds < 2 * kDay) return fmt::format("{:.1f} h", seconds / kHour);
  return fmt::format("{:.3g} days", seconds / kDay);
}

}  // namespace

// The label comes last, so that a narrow terminal loses it first.
std::string progress_text(const Plan& plan, const Run& run) {
  const Progress progress = run.progress();
  const Curve& curve = plan.curves[progress.curve];
  const PointState& point = run.state()[progress.curve][progress.point];
  std::string text = fmt::format("point {}/{}  {} = {}  ", progress.points_done + 1, progress.points_in_all,
                                 curve.x_name, x_text(curve.points[progress.point].x));
  text += point.rates ? fmt::format("wer {:.2e} to {:.2e}", point.rates->wer.low, point.rates->wer.high)
                      : fmt::format("{} errors", point.tally.word_errors.sum);
  if (progress.words_per_second > 0) text += fmt::format("  {:.2e} words/s", progress.words_per_second);
  if (progress.seconds_left) text += fmt::format("  {} left", duration_text(*progress.seconds_left));
  return text + "  " + printable(curve.label);
}

ProgressLine::ProgressLine(bool wanted) : enabled_(wanted && can_redraw()) {}

void ProgressLine::erase() {
  if (drawn_at_ && !in_background()) std::fprintf(stderr, "\r%s", kEraseRest);
  drawn_at_.reset();
}

void ProgressLine::draw(const Plan& plan, const Run& run) {
  if (!enabled_ || (drawn_at_ && std::chrono::steady_clock::now() - *drawn_at_ < kRedrawPeriod)) return;
  draw(progress_text(plan, run));
}

void ProgressLine::draw(const std::string& text) {
  if (!enabled_ || in_background()) return;
  drawn_at_ = std::chrono::steady_clock::now();
  std::fprintf(stderr, "\r%s%s", clipped(text, usable_columns()).c_str(), kEraseRest);
}

}  // namespace fecsim
