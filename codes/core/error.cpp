#include "codes/core/error.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <vector>

namespace fecsim {
namespace {

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<size_t> costs(b.size() + 1);
  std::iota(costs.begin(), costs.end(), 0);
  for (const char letter : a) {
    size_t diagonal = costs[0]++;
    for (size_t j = 1; j <= b.size(); ++j) {
      const size_t replaced = diagonal + (same_letter(letter, b[j - 1]) ? 0 : 1);
      diagonal = costs[j];
      costs[j] = std::min({replaced, costs[j] + 1, costs[j - 1] + 1});
    }
  }
  return costs.back();
}

}  // namespace

std::string suggest(std::string_view given, std::span<const std::string> choices) {
  if (choices.empty()) return "none is expected here";
  given = given.substr(0, 64);
  const auto distance = [&](const std::string& choice) { return edit_distance(given, choice); };
  const std::string& nearest = *std::ranges::min_element(choices, {}, distance);
  if (2 * distance(nearest) <= std::max(given.size(), nearest.size())) {
    return fmt::format("did you mean \"{}\"?", nearest);
  }
  return fmt::format("the choices are {}", fmt::join(choices, ", "));
}

void require_plain_name(std::string_view name) {
  if (!name.empty() && name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == std::string::npos) return;
  refuse(R"(the name "{}" must be made of lower-case letters, digits and underscores)", name);
}

}  // namespace fecsim
