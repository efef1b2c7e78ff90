#include "sim/results/counters.hpp"

#include <set>

#include "sim/results/format.hpp"

namespace fecsim {
namespace {

struct Bar {
  uint64_t point;
  uint64_t value;
  uint64_t words;
};

Histogram histogram_of(const PointState& point, const std::string& name) {
  const auto found = point.counters.all().find(name);
  return found != point.counters.all().end() ? found->second : Histogram{};
}

Group table_of(const std::vector<Histogram>& histograms, const std::string& name) {
  std::vector<Bar> bars;
  for (size_t point = 0; point < histograms.size(); ++point) {
    for (const auto& [value, words] : histograms[point].words) bars.push_back({point, value, words});
  }
  Group table{.name = name};
  add(table, "point", "row of the point", bars, &Bar::point);
  add(table, "value",
      fmt::format("a word's {}; above {}, rounded down to four binary digits", name, Histogram::kLargestExact), bars,
      &Bar::value);
  add(table, "words", "decoded words with that value", bars, &Bar::words);
  return table;
}

}  // namespace

void add_counters(const std::vector<PointState>& points, Group& curve, Group& state) {
  std::set<std::string> names;
  for (const PointState& point : points) {
    for (const auto& [name, histogram] : point.counters.all()) names.insert(name);
  }
  Group tables{.name = kHistograms};
  for (const std::string& name : names) {
    std::vector<Histogram> histograms;
    histograms.reserve(points.size());
    for (const PointState& point : points) histograms.push_back(histogram_of(point, name));
    add(curve, "mean_" + name, fmt::format("the decoder's mean {} for a word", name), histograms, &Histogram::mean);
    add(state, "sum_of_" + name, fmt::format("the decoder's {} over all words", name), histograms, &Histogram::sum);
    tables.groups.push_back(table_of(histograms, name));
  }
  if (!names.empty()) curve.groups.push_back(std::move(tables));
}

Counters read_counters(const Group& curve, size_t row) {
  Counters counters;
  const Group* tables = curve.group(kHistograms);
  for (const Group& table : tables != nullptr ? std::span(tables->groups) : std::span<const Group>()) {
    const auto column = [&](const char* name) -> auto& {
      return table_column<uint64_t>(curve, &table, kHistograms, name);
    };
    const std::vector<uint64_t>& points = column("point");
    const std::vector<uint64_t>& sums =
        table_column<uint64_t>(curve, curve.group("state"), "state", "sum_of_" + table.name);
    for (size_t i = std::ranges::lower_bound(points, row) - points.begin(); i < points.size() && points[i] == row;
         ++i) {
      Histogram& histogram = counters.named(table.name);
      histogram.words[column("value")[i]] = column("words")[i];
      histogram.sum = sums.at(row);
    }
  }
  return counters;
}

}  // namespace fecsim
