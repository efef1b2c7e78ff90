#include "sim/results/tables.hpp"

#include <algorithm>
#include <set>

#include "sim/link/by_position.hpp"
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

struct KeptRow {
  uint64_t point;
  const KeptFailure* failure;
};

auto rows_of_point(const std::vector<uint64_t>& points, size_t point) {
  const auto [first, end] = std::equal_range(points.begin(), points.end(), point);
  return std::pair<size_t, size_t>(first - points.begin(), end - points.begin());
}

}  // namespace

void add_kept_failures(Group& curve, const std::vector<PointState>& points) {
  std::vector<KeptRow> rows;
  for (size_t point = 0; point < points.size(); ++point) {
    for (const KeptFailure& failure : points[point].kept) rows.push_back({point, &failure});
  }
  if (rows.empty()) return;
  Group& group = curve.groups.emplace_back(Group{.name = kKeptFailures});
  const auto add_column = [&](const char* name, const char* description, auto member) {
    add(group, name, description, rows, [&](const KeptRow& row) { return row.failure->*member; });
  };
  add(group, "point", "row of the point; where points share strata, 0 stands for all", rows, &KeptRow::point);
  add_column("trial", "number of the trial in the stream of its point or stratum", &KeptFailure::trial);
  add_column("word_errors", "word errors in the trial", &KeptFailure::word_errors);
  add_column("status", "failed if the decoder declared failure, or else wrong", &KeptFailure::status);
  add_column("sent", "the codeword that was sent", &KeptFailure::sent);
  add_column("received", "what the decoder was given, as fecsim decode takes it", &KeptFailure::received);
  add_column("decoded", "what it delivered; after a failure, the received symbols", &KeptFailure::decoded);
}

std::vector<KeptFailure> read_kept_failures(const Group& curve, size_t row) {
  const Group* table = curve.group(kKeptFailures);
  if (table == nullptr) return {};
  const auto numbers = [&](const char* name) -> auto& {
    return table_column<uint64_t>(curve, table, kKeptFailures, name);
  };
  std::vector<KeptFailure> kept;
  for (auto [i, end] = rows_of_point(numbers("point"), row); i < end; ++i) {
    const auto text = [&, at = i](const char* name) {
      return table_column<std::string>(curve, table, kKeptFailures, name)[at];
    };
    kept.push_back({numbers("trial")[i], numbers("word_errors")[i], text("status"), text("sent"), text("received"),
                    text("decoded")});
  }
  return kept;
}

void add_counters(const std::vector<PointState>& points, Group& curve, Group& state) {
  std::set<std::string> names;
  for (const PointState& point : points) {
    for (const auto& [name, histogram] : point.counters.all()) names.insert(name);
  }
  names.erase(kErrorsByPosition);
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

void add_errors_by_position(const Curve& curve, const std::vector<PointState>& points, Group& group) {
  struct Errors {
    uint64_t point;
    uint64_t position;
    uint64_t wrong;
    uint64_t bits;
  };
  const Coupled* coupled = coupled_within(*curve.codec.code);
  if (coupled == nullptr || curve.method != Method::direct) return;
  const Coupled::Layout& layout = coupled->layout();
  const size_t chains = curve.codec.code->shape().trial_message_length() / layout.message_starts.back();
  std::vector<Errors> rows;
  for (size_t i = 0; i < points.size(); ++i) {
    Histogram errors = histogram_of(points[i], kErrorsByPosition);
    for (size_t at = 0; at < layout.counted(); ++at)
      rows.push_back({i, at, errors.words[at], points[i].tally.trials * chains * layout.message_length(at)});
  }
  Group table{.name = kErrorsByPosition};
  add(table, "point", "row of the point", rows, &Errors::point);
  add(table, "position", "place along the chain, from 0", rows, &Errors::position);
  add(table, "bit_errors", "wrong message bits there", rows, &Errors::wrong);
  add(table, "bits", "message bits sent there", rows, &Errors::bits);
  if (group.group(kHistograms) == nullptr) group.groups.push_back({.name = kHistograms});
  group.group(kHistograms)->groups.push_back(std::move(table));
}

void add_undecoded_shares(const Curve& curve, const std::vector<PointState>& points, double confidence, Group& group) {
  Group* table = group.group(kHistograms) != nullptr ? group.group(kHistograms)->group("transmissions") : nullptr;
  const Shape& shape = curve.codec.code->shape();
  if (table == nullptr || !shape.has_feedback()) return;
  std::vector<Estimate> undecoded;
  for (size_t i = 0; i < points.size(); ++i) {
    const Tally& tally = points[i].tally;
    uint64_t left = tally.trials;
    for (const auto& [transmissions, words] : histogram_of(points[i], table->name).words) {
      left = transmissions == shape.transmissions.most ? tally.failures.sum : left - words;
      undecoded.push_back(
          estimate_rate({.sum = left}, tally.trials, 1, confidence, curve.points[i].channel->distinct_trials()));
    }
  }
  add_estimates("undecoded", "share of words on which the decoder still fails after so many", undecoded, confidence,
                *table);
}

Counters read_counters(const Group& curve, size_t row) {
  Counters counters;
  const Group* tables = curve.group(kHistograms);
  for (const Group& table : tables != nullptr ? std::span(tables->groups) : std::span<const Group>()) {
    const auto column = [&](const char* name) -> auto& {
      return table_column<uint64_t>(curve, &table, kHistograms, name);
    };
    if (table.name == kErrorsByPosition) {
      for (auto [i, end] = rows_of_point(column("point"), row); i < end; ++i)
        counters.named(table.name).words[column("position")[i]] = column("bit_errors")[i];
      continue;
    }
    const std::vector<uint64_t>& sums =
        table_column<uint64_t>(curve, curve.group("state"), "state", "sum_of_" + table.name);
    for (auto [i, end] = rows_of_point(column("point"), row); i < end; ++i) {
      Histogram& histogram = counters.named(table.name);
      histogram.words[column("value")[i]] = column("words")[i];
      histogram.sum = sums.at(row);
    }
  }
  return counters;
}

}  // namespace fecsim
