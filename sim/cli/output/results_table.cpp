#include "sim/cli/output/results_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/rate_text.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/point_text.hpp"
#include "sim/results/format.hpp"
#include "sim/theory/theory.hpp"

namespace fecsim {
namespace {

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

bool is_about_detection(const Group& curve) {
  const auto* reasons = curve.column<std::string>("stop_reason");
  return curve.text("decoder") == "detect" || (reasons && std::ranges::count(*reasons, "undetected_errors") > 0);
}

Cells point_row(const Group& curve, size_t row, const std::string& x, bool with_undetected) {
  const RateText undetected = with_undetected ? error_rate_text(quoted_rate(curve, "uer", row)) : RateText{};
  const Estimate wer = quoted_rate(curve, "wer", row);
  const RateText errors = error_rate_text(wer);
  const RateText success = success_text(wer);
  const double exact = number_at(curve, "wer_exact", row);
  const double iterations = number_at(curve, "mean_iterations", row);
  const bool computed = curve.text("method") == "exact";
  const RateText bits = error_rate_text(quoted_rate(curve, "ber", row));
  return {x,
          count_at(curve, "words", row),
          count_at(curve, "word_errors", row),
          errors.value,
          errors.interval,
          computed || std::isnan(exact) ? "" : error_rate_text({exact == kLeastRate ? 0 : exact, exact, exact}).value,
          success.value,
          success.interval,
          bits.value,
          computed ? bits.interval : "",
          undetected.value,
          undetected.interval,
          std::isnan(iterations) ? "" : fmt::format("{:.2f}", iterations),
          stop_reason_at(curve, row)};
}

void drop_empty_columns(std::vector<Cells>& rows) {
  for (size_t column = rows.front().size(); column-- > 0;) {
    if (std::any_of(rows.begin() + 1, rows.end(), [&](const Cells& row) { return !row[column].empty(); })) continue;
    for (Cells& row : rows) row.erase(row.begin() + static_cast<ptrdiff_t>(column));
  }
}

std::string curve_table(const Group& curve, const std::string& interval) {
  std::vector<Cells> rows{{printable(curve.text("x_name")), "words", "errors", "wer", interval, "exact", "success",
                           interval, "ber", "bounds", "uer", interval, "iterations", "stop"}};
  const bool with_undetected = is_about_detection(curve);
  const std::vector<std::string> axis = x_texts(axis_of(curve));
  for (size_t row = 0; row < axis.size(); ++row) rows.push_back(point_row(curve, row, axis[row], with_undetected));
  drop_empty_columns(rows);
  std::string title = printable(curve.text("label"));
  if (const auto* distinct = curve.attribute<uint64_t>("distinct_trials")) {
    title += fmt::format(" (trials not independent: the trace holds {}, and no interval rests on more)", *distinct);
  }
  std::string table = title + "\n" + align_columns(rows, Align::right);
  const auto* widest = curve.column<std::string>("widest_stratum");
  for (size_t row = 0; widest != nullptr && row < widest->size(); ++row) {
    if (widest->at(row).empty()) continue;
    table += fmt::format("  the interval at {} is wide because of the stratum of {}\n", axis[row],
                         printable(widest->at(row)));
  }
  return table;
}

}  // namespace

std::string results_table(const Group& results) {
  const auto* confidence = results.attribute<double>("confidence");
  const std::string interval = confidence ? fmt::format("{:.10g}% interval", 100 * *confidence) : "interval";
  std::vector<std::string> tables;
  for (const Group& curve : curves_of(results)) tables.push_back(curve_table(curve, interval));
  return fmt::to_string(fmt::join(tables, "\n"));
}

}  // namespace fecsim
