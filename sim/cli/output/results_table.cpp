#include "sim/cli/output/results_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/point_text.hpp"
#include "sim/estimate/interval.hpp"
#include "sim/estimate/throughput.hpp"
#include "sim/results/format.hpp"
#include "sim/results/marks.hpp"
#include "sim/results/tables.hpp"
#include "sim/theory/raw_ber.hpp"

namespace fecsim {
namespace {

// Both are empty for a rate that is unknown. A one-sided limit, such as "< 3.689e-06", has no interval.
struct RateText {
  std::string value = {};
  std::string interval = {};
};

constexpr int kLeastDecimals = 2;
constexpr int kMostDecimals = 7;  // no one can count more nines

// The decimals of a percentage that show `digits` significant digits of `share`, which is positive.
int decimals_for(double share, int digits) {
  return std::max(kLeastDecimals, digits - 1 - static_cast<int>(std::floor(std::log10(100 * share))));
}

// 100 (1 - rate), with the rate rounded by `round` to that many decimals.
std::string success_percent(double rate, int decimals, double (*round)(double)) {
  const double scale = std::pow(10.0, decimals);
  return fmt::format("{:.{}f}", (100 * scale - round(rate * 100 * scale)) / scale, decimals);
}

bool is_rate(double value) { return value >= 0 && value <= 1; }

// An upper limit where no error was seen.
RateText error_rate_text(const Estimate& rate) {
  if (!is_rate(rate.value)) return {};
  if (rate.value == 0) return {rate.high > 0 ? fmt::format("< {:.3e}", rate.high) : "0"};
  return {fmt::format("{:.3e}", rate.value),
          rate.low < rate.high ? fmt::format("[{:.3e}, {:.3e}]", rate.low, rate.high) : ""};
}

// 1 - rate as a percentage, with the digits to show the errors: 99.30%, 99.986%. The interval is rounded outward,
// and "100%" appears only where errors are known to be impossible.
RateText success_text(const Estimate& rate) {
  if (!is_rate(rate.value)) return {};
  const bool has_interval = is_rate(rate.low) && is_rate(rate.high) && rate.low < rate.high;
  const double worst = has_interval ? rate.high : rate.value;
  if (worst == 0) return {"100%"};

  if (rate.value == 0 || decimals_for(rate.value, 2) > kMostDecimals) {
    return {fmt::format("> {}%", success_percent(worst, std::min(decimals_for(worst, 2), kMostDecimals), std::ceil))};
  }
  int decimals = decimals_for(rate.value, 2);
  if (has_interval && rate.low > 0) decimals = std::max(decimals, decimals_for(rate.low, 1));
  if (rate.value < 1) decimals = std::max(decimals, decimals_for(1 - rate.value, 1));
  decimals = std::min(decimals, kMostDecimals + 1);

  RateText text{success_percent(rate.value, decimals, std::round) + "%"};
  if (has_interval) {
    text.interval = fmt::format("[{}, {}]", success_percent(rate.high, decimals, std::ceil),
                                success_percent(rate.low, decimals, std::floor));
  }
  return text;
}

double number_at(const Group& curve, const std::string& name, size_t row) {
  const auto* column = curve.column<double>(name);
  return column ? column->at(row) : std::nan("");
}

std::string count_at(const Group& curve, const char* name, size_t row) {
  const auto* column = curve.column<uint64_t>(name);
  return column ? fmt::to_string(column->at(row)) : "";
}

std::string stop_reason_at(const Group& curve, size_t row) {
  const auto* reasons = curve.column<std::string>("stop_reason");
  if (!reasons) return "";
  return reasons->at(row).empty() ? "unfinished" : printable(reasons->at(row));
}

// Whether they are some of the errors but not all, and so have a rate that `wer` does not tell.
bool has_undetected_errors_of_note(const Group& curve) {
  for (size_t row = 0; row < axis_of(curve).size(); ++row) {
    for (const std::string kind : {"", "_exact"}) {
      const double uer = number_at(curve, "uer" + kind, row);
      if (uer > 0 && uer < (1 - 1e-9) * number_at(curve, "wer" + kind, row)) return true;
    }
  }
  return false;
}

bool is_about_detection(const Group& curve) {
  const auto* reasons = curve.column<std::string>("stop_reason");
  return curve.text("decoder") == "detect" || (reasons && std::ranges::count(*reasons, "undetected_errors") > 0);
}

// Splitting has not even an upper limit for a rate that it doubts.
bool is_doubted(const Group& curve, const std::string& rate, size_t row) {
  const auto* marks = curve.column<uint64_t>(rate + kUnreliable);
  return curve.text("method") == "splitting" && marks != nullptr && marks->at(row) != 0;
}

RateText throughput_text(const Estimate& rate) {
  if (std::isnan(rate.value)) return {};
  return {fmt::format("{:.4f}", rate.value),
          fmt::format("[{:.4f}, {:.4f}]", std::floor(rate.low * 1e4) / 1e4, std::ceil(rate.high * 1e4) / 1e4)};
}

RateText rate_text_at(const Group& curve, const std::string& rate, size_t row) {
  if (rate == kThroughput) return throughput_text(stored_rate(curve, rate, row));
  RateText text =
      is_doubted(curve, rate, row) ? RateText{"unreliable", ""} : error_rate_text(quoted_rate(curve, rate, row));
  if (const auto* marks = curve.column<uint64_t>(rate + kRaised); marks != nullptr && marks->at(row) != 0)
    text.value.insert(0, "*");
  return text;
}

// Empty under the method "exact", whose rates are these.
std::string exact_text_at(const Group& curve, const std::string& rate, size_t row) {
  const double exact = number_at(curve, rate + "_exact", row);
  if (curve.text("method") == "exact" || std::isnan(exact)) return "";
  return error_rate_text({exact == kLeastRate ? 0 : exact, exact, exact}).value;
}

// A curve that is about detection has the measured rate in full, and the exact one where it saw no such error. Any
// other has room for one figure, so the better is given.
std::vector<Cells> undetected_cells(const Group& curve) {
  const bool in_full = is_about_detection(curve);
  std::vector<Cells> rows(axis_of(curve).size(), Cells(3));
  if (!in_full && !has_undetected_errors_of_note(curve)) return rows;
  bool with_exact = !in_full;
  for (size_t row = 0; row < rows.size(); ++row) with_exact |= number_at(curve, "uer", row) == 0;
  for (size_t row = 0; row < rows.size(); ++row) {
    const RateText measured = rate_text_at(curve, "uer", row);
    const std::string exact = with_exact ? exact_text_at(curve, "uer", row) : "";
    rows[row] = {in_full || exact.empty() ? measured.value : "", in_full ? measured.interval : "", exact};
  }
  return rows;
}

std::vector<Cells> usual_rows(const Group& curve, const std::string& interval) {
  std::vector<Cells> rows{{"words", "errors", "replicates", "decodes", "wer", interval, "exact", "success", interval,
                           "ber", "bounds", "uer", interval, "exact uer", kThroughput, interval}};
  const bool has_throughput = curve.column<double>(kThroughput) != nullptr;
  const std::vector<Cells> undetected = undetected_cells(curve);
  for (size_t row = 0; row < undetected.size(); ++row) {
    const RateText errors = rate_text_at(curve, "wer", row);
    const RateText success = curve.text("method") == "splitting" || has_throughput
                                 ? RateText{}
                                 : success_text(quoted_rate(curve, "wer", row));
    const RateText bits = rate_text_at(curve, "ber", row);
    Cells& cells = rows.emplace_back(
        Cells{count_at(curve, "words", row), count_at(curve, "word_errors", row), count_at(curve, "replicates", row),
              count_at(curve, "decodes", row), errors.value, errors.interval, exact_text_at(curve, "wer", row),
              success.value, success.interval, bits.value, curve.text("method") == "exact" ? bits.interval : ""});
    cells.insert(cells.end(), undetected[row].begin(), undetected[row].end());
    const RateText throughput = rate_text_at(curve, kThroughput, row);
    cells.insert(cells.end(), {throughput.value, throughput.interval});
  }
  return rows;
}

std::vector<Cells> rows_of_rates(const Group& curve, const std::vector<std::string>& rates,
                                 const std::string& interval) {
  std::vector<Cells> rows{{"words", "replicates", "decodes"}};
  for (size_t row = 0; row < axis_of(curve).size(); ++row)
    rows.push_back(
        {count_at(curve, "words", row), count_at(curve, "replicates", row), count_at(curve, "decodes", row)});
  for (const std::string& rate : rates) {
    rows[0].insert(rows[0].end(), {rate, curve.text("method") == "exact" ? "bounds" : interval, "exact " + rate});
    for (size_t row = 0; row + 1 < rows.size(); ++row) {
      const RateText measured = rate_text_at(curve, rate, row);
      rows[row + 1].insert(rows[row + 1].end(), {measured.value, measured.interval, exact_text_at(curve, rate, row)});
    }
  }
  return rows;
}

void drop_empty_columns(std::vector<Cells>& rows) {
  for (size_t column = rows.front().size(); column-- > 0;) {
    if (std::any_of(rows.begin() + 1, rows.end(), [&](const Cells& row) { return !row[column].empty(); })) continue;
    for (Cells& row : rows) row.erase(row.begin() + static_cast<ptrdiff_t>(column));
  }
}

// The likeliest at each point, unless a point before has named them.
std::string failing_sets_text(const Group& curve, const std::vector<std::string>& axis) {
  constexpr size_t kShown = 3;
  const Group* table = curve.group(kFailingSets);
  if (table == nullptr || curve.was_added(kFailingSets)) return "";
  const auto numbers = [&](const char* name) -> auto& {
    return table_column<uint64_t>(curve, table, kFailingSets, name);
  };
  const auto texts = [&](const char* name) -> auto& {
    return table_column<std::string>(curve, table, kFailingSets, name);
  };
  std::string lines;
  std::vector<std::set<std::string>> likeliest(axis.size());
  std::set<std::string> named;
  for (size_t i = 0; i < numbers("point").size(); ++i) {
    const size_t point = numbers("point")[i];
    const std::string& nodes = texts("nodes")[i];
    if (point >= axis.size() || likeliest[point].size() == kShown) continue;
    likeliest[point].insert(nodes);
    if (!named.insert(nodes).second) continue;
    const uint64_t broken = numbers("b")[i];
    const std::string size =
        broken > 0 ? fmt::format("({},{})", numbers("a")[i], broken) : fmt::format("of weight {}", numbers("a")[i]);
    lines += printable(fmt::format("  {} {}, {:.1e} at {}: nodes {}{}", texts("kind")[i], size,
                                   table_column<double>(curve, table, kFailingSets, "wer")[i], axis[point], nodes,
                                   broken > 0 ? ", unsatisfied checks " + texts("checks")[i] : "")) +
             "\n";
  }
  return lines;
}

std::string curve_table(const Group& curve, const std::vector<std::string>& rates, const std::string& interval) {
  std::vector<Cells> rows = rates.empty() ? usual_rows(curve, interval) : rows_of_rates(curve, rates, interval);
  const auto frame = [](Cells& row, const std::string& x, const Cells& last) {
    row.insert(row.begin(), x);
    row.insert(row.end(), last.begin(), last.end());
  };
  // Such links are quoted by the errors before decoding.
  if (curve.text("method") == "two_stage" && curve.text("channel_type") != "bsc") {
    rows[0].insert(rows[0].begin(), kRawBer);
    for (size_t row = 1; row < rows.size(); ++row)
      rows[row].insert(rows[row].begin(), error_rate_text({number_at(curve, kRawBer, row - 1)}).value);
  }
  frame(rows[0], printable(curve.text("x_name")), {"transmissions", "iterations", "stop"});
  const std::vector<std::string> axis = x_texts(axis_of(curve));
  for (size_t row = 0; row < axis.size(); ++row) {
    const auto mean = [&](const char* name) {
      const double value = number_at(curve, name, row);
      return std::isnan(value) ? "" : fmt::format("{:.2f}", value);
    };
    frame(rows[row + 1], axis[row], {mean("mean_transmissions"), mean("mean_iterations"), stop_reason_at(curve, row)});
  }
  drop_empty_columns(rows);
  std::string title = printable(curve.text("label"));
  if (const std::string units = curve.text("channel_hits"); !units.empty())
    title += fmt::format(" (the channel hits {})", printable(units));
  if (const auto* distinct = curve.attribute<uint64_t>("distinct_trials")) {
    title += fmt::format(" (trials not independent: the trace holds {}, and no interval rests on more)", *distinct);
  }
  std::string table = title + "\n" + align_columns(rows, Align::right);
  const auto add_remarks = [&](const char* dataset, std::string_view before, std::string_view after) {
    const auto* texts = curve.column<std::string>(dataset);
    for (size_t row = 0; texts != nullptr && row < texts->size(); ++row) {
      if (!texts->at(row).empty())
        table += fmt::format("  {}{}{}{}\n", before, axis[row], after, printable(texts->at(row)));
    }
  };
  add_remarks("widest_stratum", "the interval at ", " is wide because of the stratum of ");
  add_remarks("doubt", "the point at ", " is unreliable: ");
  add_remarks("missed", "* the point at ", " is raised: ");
  add_remarks("ways_of_failing", "at ", " it fails by ");
  return table + failing_sets_text(curve, axis);
}

}  // namespace

std::string results_table(const Group& results, const std::vector<std::string>& rates) {
  const auto* confidence = results.attribute<double>("confidence");
  const std::string interval = confidence ? fmt::format("{:.10g}% interval", 100 * *confidence) : "interval";
  std::vector<std::string> tables;
  for (const Group& curve : curves_of(results)) tables.push_back(curve_table(curve, rates, interval));
  return fmt::to_string(fmt::join(tables, "\n"));
}

}  // namespace fecsim
