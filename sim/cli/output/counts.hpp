// A map from sizes, such as degrees or weights, to how many have each.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string>
#include <vector>

namespace fecsim {

std::string counts_text(const auto& counts, const char* key_name) {
  std::vector<std::string> items;
  items.reserve(counts.size());
  for (const auto& [key, count] : counts) items.push_back(fmt::format("{} of {} {}", count, key_name, key));
  return items.empty() ? "unknown" : fmt::to_string(fmt::join(items, ", "));
}

}  // namespace fecsim
