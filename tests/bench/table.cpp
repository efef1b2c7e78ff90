#include "tests/bench/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <fstream>

#include "codes/simd/targets.hpp"
#include "sim/engine/run.hpp"

namespace fecsim::bench {
namespace {

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return line.substr(line.find(": ") + 2);
  }
  return "unknown processor";
}

std::string goal_text(const Goal& goal) {
  if (goal.least > 0) return fmt::format("{:.3g} or more", goal.least);
  return std::isinf(goal.most) ? "" : fmt::format("{:.3g} or less", goal.most);
}

}  // namespace

bool Table::wants(const std::string& name) const {
  const auto same_letter = [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); };
  return std::search(name.begin(), name.end(), filter_.begin(), filter_.end(), same_letter) != name.end();
}

void Table::add(const Line& line) {
  if (std::exchange(is_empty_, false)) {
    fmt::print("{}, {} cores, vector target {}\n\n", processor_name(), default_threads(), vector_target());
    fmt::print("| case | fecsim | against | figure | goal |\n| --- | --- | --- | ---: | --- |\n");
  }
  const bool missed = line.figure < line.goal.least || line.figure > line.goal.most;
  fmt::print("| {} | {} | {} | {} | {}{}{} |\n", line.name, line.measured, line.against,
             std::isnan(line.figure) ? "" : fmt::format("{:.{}g}", line.figure, line.figure < 999 ? 3 : 6),
             goal_text(line.goal), missed ? ": MISSED" : "", line.has_right_rates ? "" : " WRONG ERROR RATE");
  std::fflush(stdout);
  has_passed_ &= !missed && line.has_right_rates;
}

}  // namespace fecsim::bench
