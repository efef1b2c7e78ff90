#include "sim/cli/output/crossings.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>

#include "sim/cli/output/coding_gain.hpp"
#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/csv.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/remarks.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/point_text.hpp"
#include "sim/estimate/crossing.hpp"
#include "sim/results/format.hpp"

namespace fecsim {
namespace {

// NaN where unknown.
struct Reading {
  std::string label;
  std::string x_name;
  Estimate x = {};
  Estimate gain_db = {};
  std::optional<double> only_a_limit_at = {};
  std::string lacking = {};  // what the curve has none of
};

std::vector<CurvePoint> points_of(const Group& curve, const std::string& name) {
  std::vector<CurvePoint> points;
  for (size_t row = 0; row < axis_of(curve).size(); ++row)
    points.push_back({axis_of(curve)[row], quoted_rate(curve, name, row)});
  return points;
}

Reading reading_of(const Group& curve, const std::string& rate_name, double rate) {
  Reading reading{curve.text("label"), curve.text("x_name")};
  if (curve.column<double>(rate_name) == nullptr) {
    reading.lacking = "no " + rate_name;
    const std::string why = why_absent(curve, rate_name);
    tell(fmt::format("{}: no {}{}", reading.label, rate_name, why.empty() ? "" : ": " + why));
  } else if (std::ranges::all_of(*curve.column<double>(rate_name), [](double value) { return std::isnan(value); })) {
    reading.lacking = "not run";
  }
  const bool is_probability = is_probability_axis(reading.x_name);
  const std::optional<Crossing> crossing = find_crossing(points_of(curve, rate_name), rate, is_probability);
  if (!crossing) {
    reading.only_a_limit_at = hides_crossing(points_of(curve, rate_name), rate);
    return reading;
  }
  reading.x = {crossing->x, crossing->low.value_or(NAN), crossing->high.value_or(NAN)};
  const CodingGain gain(curve, rate_name, rate);
  reading.gain_db = {gain.at(reading.x.value), gain.at(reading.x.low), gain.at(reading.x.high)};
  if (!is_probability) std::swap(reading.gain_db.low, reading.gain_db.high);
  return reading;
}

std::string number_text(double number, int digits) {
  return std::isnan(number) ? "?" : fmt::format("{:.{}g}", number, digits);
}

std::string interval_text(const Estimate& estimate, int digits) {
  return std::isnan(estimate.value)
             ? ""
             : fmt::format("[{}, {}]", number_text(estimate.low, digits), number_text(estimate.high, digits));
}

Cells text_row(const Reading& reading) {
  if (!reading.lacking.empty()) return {reading.lacking, "", "", "", printable(reading.label)};
  if (reading.only_a_limit_at) {
    return {"not measured", "too few errors at " + x_text(*reading.only_a_limit_at), "", "", printable(reading.label)};
  }
  if (std::isnan(reading.x.value)) return {"not crossed", "", "", "", printable(reading.label)};
  return {fmt::format("{} = {:.4g}", printable(reading.x_name), reading.x.value), interval_text(reading.x, 4),
          std::isnan(reading.gain_db.value) ? "" : fmt::format("{:.2f} dB", reading.gain_db.value),
          interval_text(reading.gain_db, 3), printable(reading.label)};
}

constexpr std::array kFields{"label", "x_name", "x", "x_lo", "x_hi", "gain_db", "gain_db_lo", "gain_db_hi"};

std::vector<Scalar> fields_of(const Reading& reading) {
  return {reading.label,  reading.x_name,        reading.x.value,     reading.x.low,
          reading.x.high, reading.gain_db.value, reading.gain_db.low, reading.gain_db.high};
}

}  // namespace

void print_crossings(const Group& results, const ShowOptions& options) {
  std::vector<Reading> readings;
  for (const Group& curve : curves_of(results)) readings.push_back(reading_of(curve, options.rate, *options.at));
  if (options.csv) {
    const bool on_terminal = isatty(STDOUT_FILENO) != 0;
    print_line(csv_row(std::vector<Scalar>(kFields.begin(), kFields.end()), on_terminal));
    for (const Reading& reading : readings) print_line(csv_row(fields_of(reading), on_terminal));
  } else if (options.json) {
    JsonOutput curves = JsonOutput::array();
    for (const Reading& reading : readings) {
      JsonOutput object = JsonOutput::object();
      const std::vector<Scalar> fields = fields_of(reading);
      for (size_t i = 0; i < fields.size(); ++i) object.set(kFields[i], fields[i]);
      curves.append(std::move(object));
    }
    print_line(
        JsonOutput::object().set("rate", options.rate).set("at", *options.at).set("curves", std::move(curves)).text());
  } else {
    std::vector<Cells> rows{
        {fmt::format("{} = {:g} at", options.rate, *options.at), "interval", "coding gain", "interval", "curve"}};
    for (const Reading& reading : readings) rows.push_back(text_row(reading));
    print(align_columns(rows, Align::right));
  }
}

}  // namespace fecsim
