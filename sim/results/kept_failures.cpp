#include "sim/results/kept_failures.hpp"

#include "sim/results/format.hpp"

namespace fecsim {
namespace {

struct KeptRow {
  uint64_t point;
  const KeptFailure* failure;
};

template <class T>
const std::vector<T>& kept_column(const Group& curve, const char* name) {
  return table_column<T>(curve, curve.group(kKeptFailures), kKeptFailures, name);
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
  if (curve.group(kKeptFailures) == nullptr) return {};
  const std::vector<uint64_t>& points = kept_column<uint64_t>(curve, "point");
  std::vector<KeptFailure> kept;
  for (size_t i = std::ranges::lower_bound(points, row) - points.begin(); i < points.size() && points[i] == row; ++i) {
    const auto number = [&](const char* name) { return kept_column<uint64_t>(curve, name)[i]; };
    const auto text = [&](const char* name) { return kept_column<std::string>(curve, name)[i]; };
    kept.push_back(
        {number("trial"), number("word_errors"), text("status"), text("sent"), text("received"), text("decoded")});
  }
  return kept;
}

}  // namespace fecsim
