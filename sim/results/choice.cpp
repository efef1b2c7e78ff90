#include "sim/results/choice.hpp"

#include <charconv>
#include <map>

#include "codes/core/error.hpp"
#include "sim/text/text.hpp"

namespace fecsim {
namespace {

class CurveNames {
 public:
  CurveNames(size_t count, const TextOfCurve& text_of) : count_(count), text_of_(text_of) {}

  std::optional<size_t> numbered(std::string_view name) const {
    size_t number = 0;
    const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), number);
    return error == std::errc() && end == name.data() + name.size() && number < count_ ? std::optional(number)
                                                                                       : std::nullopt;
  }

  Positions labelled(std::string_view name) {
    const bool is_unread = by_label_.empty();
    for (size_t curve = 0; is_unread && curve < count_; ++curve) {
      for (const char* attribute : {"label", "code_label"}) by_label_[text_of_(curve, attribute)].push_back(curve);
    }
    return by_label_[std::string(name)];
  }

 private:
  size_t count_;
  const TextOfCurve& text_of_;
  std::map<std::string, Positions> by_label_;
};

// Takes the first name off the list. Labels hold commas, so the longest that fits wins.
Positions take_name(std::string_view& list, CurveNames& names) {
  size_t end = std::min(list.find(','), list.size());
  Positions found;
  if (const std::optional<size_t> number = names.numbered(text::trimmed(list.substr(0, end)))) found = {*number};
  for (size_t longer = list.size(); found.empty() && longer != std::string::npos;
       longer = longer > 0 ? list.rfind(',', longer - 1) : std::string::npos)
    found = names.labelled(text::trimmed(list.substr(0, end = longer)));
  list.remove_prefix(std::min(end + 1, list.size()));
  return found;
}

}  // namespace

Positions choose_curves(const std::vector<std::string>& keys, size_t count, const TextOfCurve& text_of) {
  if (keys.empty()) return complement({}, count);
  CurveNames names(count, text_of);
  Positions chosen;
  for (const std::string& key : keys) {
    std::string_view list = key;
    do {
      const Positions found = take_name(list, names);
      if (found.empty()) refuse(R"("{}" is no curve's label, and no number below {})", key, count);
      for (const size_t curve : found) {
        if (std::ranges::count(chosen, curve) == 0) chosen.push_back(curve);
      }
    } while (!list.empty());
  }
  return chosen;
}

}  // namespace fecsim
