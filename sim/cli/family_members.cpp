#include "sim/cli/family_members.hpp"

#include "codes/analysis/minimum_distance.hpp"
#include "codes/combine/registry.hpp"
#include "codes/core/error.hpp"
#include "sim/experiment/code_entry.hpp"
#include "sim/experiment/given_object.hpp"

namespace fecsim {
namespace {

// The search for true distances: its steps for a whole family, and the length past which it has no hope.
constexpr double kStepsOfFamily = 6e8;
constexpr size_t kLongestSearched = 512;

JsonOutput figures_of_member(const experiment::MadeCode& made, double steps) {
  const Code& code = *made.code;
  const Shape& shape = code.shape();
  const Distance& known = code.distance();
  DistanceRange d{known.at_least(), known.exact.value_or(shape.n)};
  if (const LinearCode* linear = d.settled() || shape.n > kLongestSearched ? nullptr : linear_part(code))
    d = minimum_distance(*linear, steps);
  JsonOutput figures =
      JsonOutput::object({{"label", made.label.text},
                          {"code_label", made.label.text},
                          {"code", JsonOutput::embed(text::to_text(made.json))},
                          {"q", shape.q},
                          {"n", shape.n},
                          {"k", shape.k},
                          {"rate", shape.rate()},
                          {"metric", std::string(shape.metric == Metric::hamming ? "hamming" : "arithmetic")}});
  const size_t at_least = std::max(d.least, known.designed.value_or(1));
  if (d.settled()) figures.set("d", d.least);
  if (!d.settled() && at_least > 1) figures.set("designed_distance", at_least);
  return figures;
}

}  // namespace

JsonOutput family_members(const std::string& text) {
  const auto list = [](text::Json& json, const std::string& place, const std::filesystem::path& folder) {
    const experiment::CodeEntry entry = experiment::read_code_entry(json, place, folder);
    const double count = entry.grid.size();
    if (count > text::kMaxCurves) {
      throw InputError(place, fmt::format("this gives {} codes, above the limit of {}; sweep fewer values", count,
                                          text::kMaxCurves));
    }
    std::vector<JsonOutput> members;
    std::vector<std::string> passed_over;
    for (size_t index = 0; index < static_cast<size_t>(count); ++index) {
      try {
        members.push_back(figures_of_member(experiment::make_code(entry, index), kStepsOfFamily / count));
      } catch (const InputError& error) {
        passed_over.emplace_back(error.what());
      }
    }
    if (members.empty()) throw InputError("", passed_over.front());
    return JsonOutput::object({{"members", members}, {"passed_over", passed_over}});
  };
  return experiment::with_object(text, "code", code_families(), list);
}

}  // namespace fecsim
