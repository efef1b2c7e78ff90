#include "sim/experiment/labels.hpp"

#include <set>
#include <tuple>

#include "sim/experiment/value.hpp"

namespace fecsim::experiment {

void LabelDraft::add_details(const Description& description, const Arguments& arguments) {
  for (const Parameter& parameter : description.parameters) {
    if (!arguments.has(parameter.name) || sweeping_of(parameter) == Sweeping::never) continue;
    const Json value = to_json(parameter, arguments.value(parameter.name));
    details.emplace_back(parameter.name, value.as<std::string>() ? *value.as<std::string>() : to_text(value));
  }
}

void LabelDraft::name_what_is_in_label(const Description& description) {
  for (const Parameter& parameter : description.parameters) {
    const auto detail = std::ranges::find(details, parameter.name, &std::pair<std::string, std::string>::first);
    if (parameter.is_in_label && detail != details.end()) text += fmt::format(", {}={}", detail->first, detail->second);
  }
}

std::vector<std::string> distinct_labels(const std::vector<LabelDraft>& drafts) {
  struct Namesakes {
    size_t count = 0;
    std::map<std::pair<std::string, std::string>, size_t> with_detail;
  };
  std::map<std::string, Namesakes> by_text;
  for (const LabelDraft& draft : drafts) {
    Namesakes& namesakes = by_text[draft.text];
    ++namesakes.count;
    for (const auto& detail : draft.details) ++namesakes.with_detail[detail];
  }

  std::vector<std::string> labels;
  std::map<std::string, size_t> uses;
  std::set<std::string> taken;
  for (const LabelDraft& draft : drafts) {
    Namesakes& namesakes = by_text[draft.text];
    std::string text = draft.text;
    for (const auto& detail : draft.details) {
      if (namesakes.with_detail[detail] < namesakes.count) text += fmt::format(", {}={}", detail.first, detail.second);
    }
    std::string label = text;
    while (!taken.insert(label).second) label = fmt::format("{} #{}", text, ++uses[text] + 1);
    labels.push_back(std::move(label));
  }
  return labels;
}

std::vector<std::string> distinct_labels(const std::vector<LabelDraft>& drafts, const std::vector<size_t>& groups) {
  using Key = std::tuple<std::string, decltype(LabelDraft::details), size_t>;
  std::map<Key, size_t> copies_in_group;
  std::map<Key, size_t> place_of_copy;
  std::vector<LabelDraft> kept;
  std::vector<size_t> places;
  for (const LabelDraft& draft : drafts) {
    const size_t copy = copies_in_group[{draft.text, draft.details, groups[places.size()]}]++;
    const auto [place, is_new] = place_of_copy.try_emplace({draft.text, draft.details, copy}, kept.size());
    if (is_new) kept.push_back(draft);
    places.push_back(place->second);
  }
  const std::vector<std::string> distinct = distinct_labels(kept);
  std::vector<std::string> labels;
  labels.reserve(places.size());
  for (const size_t place : places) labels.push_back(distinct[place]);
  return labels;
}

}  // namespace fecsim::experiment
