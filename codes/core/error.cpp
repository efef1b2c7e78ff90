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

std::string initials_of(std::string_view name) {
  std::string initials;
  for (size_t i = 0; i < name.size(); ++i) {
    if (i == 0 || name[i - 1] == '_') initials += name[i];
  }
  return initials;
}

std::string digits_of(std::string_view name) {
  std::string digits;
  std::ranges::copy_if(name, std::back_inserter(digits), [](char sign) { return sign >= '0' && sign <= '9'; });
  return digits;
}

bool abbreviates(std::string_view given, std::string_view name) {
  return (given.size() > 1 && edit_distance(given, initials_of(name)) == 0) ||
         (given.size() > 2 && edit_distance(given, name.substr(0, given.size())) == 0);
}

}  // namespace

std::string suggest(std::string_view given, std::span<const std::string> choices) {
  if (choices.empty()) return "none is expected here";
  given = given.substr(0, 64);
  std::vector<std::string> longer;
  std::ranges::copy_if(choices, std::back_inserter(longer),
                       [&](const std::string& choice) { return abbreviates(given, choice); });
  if (!longer.empty()) return fmt::format("did you mean \"{}\"?", fmt::join(longer, "\" or \""));
  const auto distance = [&](const std::string& choice) { return edit_distance(given, choice); };
  const std::string& nearest = *std::ranges::min_element(choices, {}, distance);
  // A name that starts with another number is another thing, and 16psk is not short for 16apsk.
  const bool may_be_it = given.find_first_of("0123456789") != 0 ||
                         (digits_of(given) == digits_of(nearest) && given.size() >= nearest.size());
  const bool has_letters_swapped = distance(nearest) == 2 && std::ranges::is_permutation(given, nearest);
  if (given.size() > 2 && may_be_it &&
      (has_letters_swapped || 5 * distance(nearest) <= 2 * std::max(given.size(), nearest.size()))) {
    return fmt::format("did you mean \"{}\"?", nearest);
  }
  return fmt::format("the choices are {}", fmt::join(choices, ", "));
}

void require_plain_name(std::string_view name) {
  if (!name.empty() && name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") == std::string::npos) return;
  refuse(R"(the name "{}" must be made of lower-case letters, digits and underscores)", name);
}

}  // namespace fecsim
