#include "sim/methods/splitting/ways.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace fecsim {

std::string WayOfFailing::name() const {
  if (kind == trapping_set) return fmt::format("{} ({},{})", kKinds[kind], a, b);
  return fmt::format("{} of weight {}", kKinds[kind < kKinds.size() ? kind : failure], a);
}

std::string text_of_ways(const std::map<WayOfFailing, double>& parts, double whole) {
  constexpr size_t kShown = 5;
  std::vector<std::string> texts;
  for (const auto& [way, part] : commonest(parts, kShown)) {
    if (part > 0.005 * whole) texts.push_back(fmt::format("{}: {:.0f}%", way.name(), 100 * part / whole));
  }
  return fmt::to_string(fmt::join(texts, "; "));
}

}  // namespace fecsim
