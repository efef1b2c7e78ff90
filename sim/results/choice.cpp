#include "sim/results/choice.hpp"

#include <charconv>
#include <map>

#include "codes/core/error.hpp"
#include "sim/text/text.hpp"

namespace fecsim {
namespace {

std::optional<size_t> number_below(size_t count, std::string_view name) {
  size_t number = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), number);
  return error == std::errc() && end == name.data() + name.size() && number < count ? std::optional(number)
                                                                                    : std::nullopt;
}

// Takes the first name off the list. Labels hold commas, so the longest that fits wins.
Positions take_name(std::string_view& list, size_t count, const auto& labelled) {
  size_t end = std::min(list.find(','), list.size());
  Positions found;
  if (const std::optional<size_t> number = number_below(count, text::trimmed(list.substr(0, end)))) found = {*number};
  for (size_t longer = list.size(); found.empty() && longer != std::string::npos;
       longer = longer > 0 ? list.rfind(',', longer - 1) : std::string::npos)
    found = labelled(text::trimmed(list.substr(0, end = longer)));
  list.remove_prefix(std::min(end + 1, list.size()));
  return found;
}

}  // namespace

Positions choose_curves(const std::vector<std::string>& keys, size_t count, const TextOfCurve& text_of) {
  if (keys.empty()) return complement({}, count);
  std::map<std::string, Positions> by_label;
  const auto labelled = [&](std::string_view name) {
    const bool is_unread = by_label.empty();
    for (size_t curve = 0; is_unread && curve < count; ++curve) {
      for (const char* attribute : {"label", "code_label"}) by_label[text_of(curve, attribute)].push_back(curve);
    }
    return by_label[std::string(name)];
  };
  Positions chosen;
  for (const std::string& key : keys) {
    std::string_view list = key;
    do {
      const Positions found = take_name(list, count, labelled);
      if (found.empty()) refuse(R"("{}" is no curve's label, and no number below {})", key, count);
      for (const size_t curve : found) {
        if (std::ranges::count(chosen, curve) == 0) chosen.push_back(curve);
      }
    } while (!list.empty());
  }
  return chosen;
}

}  // namespace fecsim
