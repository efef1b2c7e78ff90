// fecsim compare: the differences between decoders that saw the same noise.
#include <cmath>

#include "codes/core/error.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/memory.hpp"
#include "sim/engine/point_text.hpp"
#include "sim/engine/workers.hpp"
#include "sim/results/choice.hpp"
#include "sim/results/format.hpp"
#include "sim/results/resume.hpp"
#include "sim/study/paired.hpp"
#include "sim/study/replay.hpp"

namespace fecsim {
namespace {

using CurvePair = std::pair<size_t, size_t>;

struct PairedPoint {
  double x;
  uint64_t words;
  PairedTally tally;
  Estimate difference;

  double rate_with(uint64_t own_errors) const {
    return static_cast<double>(tally.in_both + own_errors) / static_cast<double>(tally.trials * tally.chances);
  }
};

// Each curve is set against the first before it that saw the same noise.
std::vector<CurvePair> pairs_among(const Plan& plan, const Positions& chosen) {
  std::vector<CurvePair> pairs;
  for (auto second = chosen.begin(); second != chosen.end(); ++second) {
    const auto first = std::find_if(chosen.begin(), second, [&](size_t other) {
      return plan.curves[other].method == Method::direct && sees_same_noise(plan.curves[other], plan.curves[*second]);
    });
    if (first != second && plan.curves[*second].method == Method::direct) pairs.emplace_back(*first, *second);
  }
  if (pairs.empty()) {
    refuse(
        R"(no two curves saw the same noise; list several decoders for one code, as in "decoder": ["bounded", "ml"], )"
        R"(under the method "direct". On awgn they must be both soft or both hard)");
  }
  return pairs;
}

std::vector<PairedPoint> compare_points(const Plan& plan, Replay& replay, const CurvePair& pair,
                                        const CompareOptions& options) {
  const Curve& first = plan.curves[pair.first];
  const Curve& second = plan.curves[pair.second];
  const Shape& shape = first.codec.code->shape();
  const Measure kind = measure_of_rate(options.rate, shape);
  std::vector<PairedPoint> points;
  for (const PointPair& point : points_in_common(first, second)) {
    const Stretches stretches =
        options.words ? replay.leading((*options.words + shape.words_per_trial - 1) / shape.words_per_trial)
                      : replay.counted_by_both(pair.first, pair.second, point);
    if (trials_in(stretches) == 0) continue;
    const PairedTally tally =
        run_paired(first, second, point, kind, stretches, options.threads.value_or(default_threads()));
    if (!options.words) {
      replay.require_stored_errors(pair.first, point.first, kind, tally.trials, tally.in_both + tally.only_in_first);
      replay.require_stored_errors(pair.second, point.second, kind, tally.trials, tally.in_both + tally.only_in_second);
    }
    points.push_back({first.points[point.first].x, tally.trials * shape.words_per_trial, tally,
                      paired_difference(tally, plan.confidence)});
  }
  return points;
}

std::string pair_table(const Plan& plan, const CurvePair& pair, const std::vector<PairedPoint>& points,
                       const std::string& rate) {
  std::vector<Cells> rows{{plan.curves[pair.first].x_name, "words", rate + " of A", rate + " of B", "only A", "only B",
                           "B - A", fmt::format("{:.10g}% interval", 100 * plan.confidence), "change", "better"}};
  for (const PairedPoint& point : points) {
    const auto& [x, words, tally, difference] = point;
    const double first = point.rate_with(tally.only_in_first);
    rows.push_back({x_text(x), fmt::to_string(words), fmt::format("{:.3e}", first),
                    fmt::format("{:.3e}", point.rate_with(tally.only_in_second)), fmt::to_string(tally.only_in_first),
                    fmt::to_string(tally.only_in_second), fmt::format("{:+.2e}", difference.value),
                    fmt::format("[{:+.2e}, {:+.2e}]", difference.low, difference.high),
                    first > 0 ? fmt::format("{:+.1f}%", 100 * difference.value / first) : "",
                    difference.high < 0  ? "B"
                    : difference.low > 0 ? "A"
                                         : "undecided"});
  }
  return fmt::format("A: {}\nB: {}\n{}", printable(plan.curves[pair.first].label),
                     printable(plan.curves[pair.second].label), align_columns(rows, Align::right));
}

JsonOutput pair_json(const CurvePair& pair, const std::vector<PairedPoint>& points) {
  JsonOutput rows = JsonOutput::array();
  for (const PairedPoint& point : points) {
    const auto& [x, words, tally, difference] = point;
    JsonOutput row = JsonOutput::object();
    row.set("x", x).set("words", words);
    row.set("rate_a", point.rate_with(tally.only_in_first)).set("rate_b", point.rate_with(tally.only_in_second));
    row.set("only_a", tally.only_in_first).set("only_b", tally.only_in_second);
    row.set("difference", difference.value).set("low", difference.low).set("high", difference.high);
    rows.append(std::move(row));
  }
  return JsonOutput::object({{"a", pair.first}, {"b", pair.second}, {"points", rows}});
}

void compare_file(const CompareOptions& options) {
  const Group results = read_results(options.file);
  const Plan plan = stored_plan(results);
  if (plan.curves.size() != curves_of(results).size())
    refuse("this file is damaged: its curves are not its experiment's");
  require_memory(plan, options.threads.value_or(default_threads()));
  const Positions chosen = choose_curves(options.curves, plan.curves.size(), [&](size_t curve, const char* attribute) {
    return curves_of(results)[curve].text(attribute);
  });
  const std::vector<CurvePair> pairs = pairs_among(plan, chosen);
  Replay replay(plan, results);
  JsonOutput all = JsonOutput::array();
  const char* gap = "";
  for (const CurvePair& pair : pairs) {
    const std::vector<PairedPoint> points = compare_points(plan, replay, pair, options);
    all.append(pair_json(pair, points));
    if (!options.json) print(std::exchange(gap, "\n") + pair_table(plan, pair, points, options.rate));
    flush_output();
  }
  if (options.json)
    print_line(JsonOutput::object({{"rate", options.rate}, {"confidence", plan.confidence}, {"pairs", all}}).text());
}

}  // namespace

Exit compare_command(const CompareOptions& options) {
  at_place(options.file, [&] { compare_file(options); });
  return Exit::done;
}

}  // namespace fecsim
