#include "sim/cli/output/crossings.hpp"

#include <fmt/format.h>

#include <cfloat>
#include <cmath>
#include <sstream>

#include "codes/core/error.hpp"
#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/csv.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/point_text.hpp"
#include "sim/estimate/crossing.hpp"
#include "sim/estimate/throughput.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/results/format.hpp"
#include "sim/text/json.hpp"
#include "sim/theory/limits/line_search.hpp"
#include "sim/theory/modulation/bare_bits.hpp"
#include "sim/theory/raw_ber.hpp"

namespace fecsim {
namespace {

// The curve's Gaussian channel, at any noise. Null if the file's account of it cannot be read.
std::shared_ptr<const Channel> gaussian_channel_of(const Group& curve) {
  try {
    const text::Json stored = text::parse_json(curve.text("channel"));
    text::Json single = text::parse_json(R"({"type": "awgn", "esn0_db": 0})");
    const char* key = stored.find("constellation") != nullptr ? "constellation" : "modulation";
    if (const text::Json* value = stored.find(key)) single.set(key, *value);
    return parse_channel(text::to_text(single), {parse_code("uncoded:k=1")->shape()});
  } catch (const InputError&) {
    return nullptr;
  }
}

// Where bare words of so many bits, or groups of them in a stream, are wrong at this rate.
double bare_ebn0_db(const Constellation& constellation, double bits, bool is_word, double rate) {
  BareBits bare(constellation);
  // A code whose size is no power of two has a part of a bit, which is given its share of the risk.
  const double whole = std::max(1.0, std::ceil(bits - 1e-6));
  const double target = -std::expm1(std::log1p(-rate) * whole / bits);
  const auto log_excess = [&](double ebn0_db) {
    const double esn0 = std::pow(10, ebn0_db / 10) * static_cast<double>(constellation.bits());
    const auto count = static_cast<size_t>(whole);
    const double wrong = is_word ? bare.of_word(count, esn0).any : bare.in_stream(count, esn0);
    return std::log(std::max(wrong, DBL_MIN) / target);
  };
  return log_excess(-200) > 0 ? falling_root(log_excess, {.start = 0, .step = 5, .least = -200, .most = 200}, 1e-9)
                              : NAN;
}

// The Eb/N0 in dB that a curve's message bits would need uncoded on the same modulation, less that of its code, which
// has this rate at `x`. NaN where there is no such gain. A BSC is read as hard-decided BPSK.
Estimate coding_gain(const Group& curve, const std::string& rate_name, double rate, const Estimate& x) {
  const auto* code_rate = curve.attribute<double>("rate");
  const auto* n = curve.attribute<uint64_t>("n");
  const auto* q = curve.attribute<uint64_t>("q");
  const std::string type = curve.text("channel_type");
  if (code_rate == nullptr || n == nullptr || q == nullptr || rate_name == "uer" || type == "fading") return {};
  // The energy that retransmissions spend does not follow from the code's rate.
  const auto* transmissions = curve.attribute<uint64_t>("transmissions");
  if (rate_name == kThroughput || (transmissions != nullptr && *transmissions > 1)) return {};
  const std::shared_ptr<const Channel> channel = type == "awgn" ? gaussian_channel_of(curve) : nullptr;
  if (type == "awgn" && !channel) return {};

  const std::string axis = curve.text("x_name");
  const bool is_in_db = axis == "ebn0_db" || axis == "esn0_db";
  if (!is_in_db && type != "bsc") return {};
  const auto* stored_bits = curve.attribute<double>("bits_per_symbol");
  const double message_bits_a_symbol = *code_rate * (channel ? static_cast<double>(channel->bits_per_symbol())
                                                     : stored_bits != nullptr ? *stored_bits
                                                                              : 1);

  const bool is_word = rate_name != "ber" && rate_name != "ser";
  const double symbol_bits = std::log2(static_cast<double>(*q));
  const double bits = is_word              ? *code_rate * static_cast<double>(*n) * symbol_bits
                      : rate_name == "ser" ? symbol_bits
                                           : 1;
  const Signal* signal = channel ? channel->signal() : nullptr;
  const double uncoded_ebn0_db = signal != nullptr ? bare_ebn0_db(signal->constellation, bits, is_word, rate)
                                                   : esn0_db_for(-std::expm1(std::log1p(-rate) / bits));
  const auto gain_at = [&](double value) {
    if (axis == "ebn0_db") return uncoded_ebn0_db - value;
    return uncoded_ebn0_db - (is_in_db ? value : esn0_db_for(value)) + 10 * std::log10(message_bits_a_symbol);
  };
  return {gain_at(x.value), gain_at(x.low), gain_at(x.high)};
}

// NaN where unknown.
struct Reading {
  std::string label;
  std::string x_name;
  Estimate x = {};
  Estimate gain_db = {};
  Estimate raw_ber = {};
  std::optional<double> only_a_limit_at = {};
  std::string lacking = {};  // what the curve has none of
};

// Empty if the curve does not say.
std::string why_absent(const Group& curve, const std::string& dataset) {
  std::istringstream text(curve.text("absent"));
  for (std::string line; std::getline(text, line);) {
    const size_t colon = line.find(": ");
    if (colon != std::string::npos &&
        (" " + line.substr(0, colon) + ",").find(" " + dataset + ",") != std::string::npos)
      return line.substr(colon + 2);
  }
  return "";
}

// Of a crossing that is only bracketed, the value is NaN.
Estimate x_at(const std::vector<CurvePoint>& points, double rate, bool log_x) {
  if (const std::optional<Crossing> crossing = find_crossing(points, rate, log_x))
    return {crossing->x, crossing->low.value_or(NAN), crossing->high.value_or(NAN)};
  const std::optional<HiddenCrossing> hidden = find_hidden_crossing(points, rate);
  if (!hidden || !hidden->is_bracketed()) return {};
  return {NAN, std::min(hidden->above, hidden->below), std::max(hidden->above, hidden->below)};
}

bool is_unknown(const Estimate& estimate) { return std::isnan(estimate.value) && std::isnan(estimate.low); }

Reading reading_of(const Group& curve, const std::string& rate_name, double rate) {
  Reading reading{curve.text("label"), curve.text("x_name")};
  if (curve.column<double>(rate_name) == nullptr) {
    reading.lacking = "no " + rate_name;
    const std::string why = why_absent(curve, rate_name);
    tell(fmt::format("{}: no {}{}", reading.label, rate_name, why.empty() ? "" : ": " + why));
  } else if (std::ranges::all_of(*curve.column<double>(rate_name), [](double value) { return std::isnan(value); })) {
    reading.lacking = "not run";
  }
  std::vector<CurvePoint> points;
  for (const double x : axis_of(curve)) points.push_back({x, quoted_rate(curve, rate_name, points.size())});
  // Error rates are interpolated by their logarithms, and a throughput as it is.
  if (rate_name == kThroughput) {
    for (CurvePoint& point : points)
      point.rate = {std::exp(point.rate.value), std::exp(point.rate.low), std::exp(point.rate.high)};
    rate = std::exp(rate);
  }
  const bool is_probability = is_probability_axis(reading.x_name);
  reading.x = x_at(points, rate, is_probability);
  if (is_unknown(reading.x)) {
    if (const auto hidden = find_hidden_crossing(points, rate)) reading.only_a_limit_at = hidden->errorless;
    return reading;
  }
  reading.gain_db = coding_gain(curve, rate_name, rate, reading.x);
  if (!is_probability) std::swap(reading.gain_db.low, reading.gain_db.high);
  if (const auto* raw = curve.column<double>(kRawBer)) {
    for (size_t row = 0; row < points.size(); ++row) points[row].x = raw->at(row);
    reading.raw_ber = x_at(points, rate, true);
  }
  return reading;
}

std::string number_text(double number, int digits) {
  return std::isnan(number) ? "?" : fmt::format("{:.{}g}", number, digits);
}

std::string interval_text(const Estimate& estimate, int digits) {
  return is_unknown(estimate)
             ? ""
             : fmt::format("[{}, {}]", number_text(estimate.low, digits), number_text(estimate.high, digits));
}

Cells text_row(const Reading& reading) {
  if (!reading.lacking.empty()) return {reading.lacking, "", "", "", printable(reading.label)};
  if (reading.only_a_limit_at) {
    return {"not measured", "too few errors at " + x_text(*reading.only_a_limit_at), "", "", printable(reading.label)};
  }
  if (is_unknown(reading.x)) return {"not crossed", "", "", "", printable(reading.label)};
  const std::string where = std::isnan(reading.x.value) ? " within" : fmt::format(" = {:.4g}", reading.x.value);
  return {printable(reading.x_name) + where, interval_text(reading.x, 4),
          std::isnan(reading.gain_db.value) ? "" : fmt::format("{:.2f} dB", reading.gain_db.value),
          interval_text(reading.gain_db, 3), printable(reading.label)};
}

// Before the curves' names, unless it only repeats their x.
void add_raw_ber_column(const std::vector<Reading>& readings, std::vector<Cells>& rows) {
  const auto is_news = [](const Reading& one) { return std::abs(one.raw_ber.value / one.x.value - 1) > 1e-6; };
  if (std::ranges::none_of(readings, is_news)) return;
  rows[0].insert(rows[0].end() - 1, kRawBer);
  for (size_t i = 0; i < readings.size(); ++i) {
    const double raw_ber = readings[i].raw_ber.value;
    rows[i + 1].insert(rows[i + 1].end() - 1, std::isnan(raw_ber) ? "" : fmt::format("{:.3e}", raw_ber));
  }
}

constexpr std::array kFields{"label",      "x_name",     "x",       "x_lo",       "x_hi",      "gain_db",
                             "gain_db_lo", "gain_db_hi", "raw_ber", "raw_ber_lo", "raw_ber_hi"};

std::vector<Scalar> fields_of(const Reading& reading) {
  return {reading.label,         reading.x_name,        reading.x.value,     reading.x.low,
          reading.x.high,        reading.gain_db.value, reading.gain_db.low, reading.gain_db.high,
          reading.raw_ber.value, reading.raw_ber.low,   reading.raw_ber.high};
}

}  // namespace

void print_crossings(const Group& results, const std::string& rate, const ShowOptions& options) {
  std::vector<Reading> readings;
  for (const Group& curve : curves_of(results)) readings.push_back(reading_of(curve, rate, *options.at));
  if (options.csv) {
    print_csv_row(std::vector<Scalar>(kFields.begin(), kFields.end()));
    for (const Reading& reading : readings) print_csv_row(fields_of(reading));
  } else if (options.json) {
    JsonOutput curves = JsonOutput::array();
    for (const Reading& reading : readings) {
      JsonOutput object = JsonOutput::object();
      const std::vector<Scalar> fields = fields_of(reading);
      for (size_t i = 0; i < fields.size(); ++i) object.set(kFields[i], fields[i]);
      curves.append(std::move(object));
    }
    print_line(JsonOutput::object({{"rate", rate}, {"at", *options.at}, {"curves", curves}}).text());
  } else {
    std::vector<Cells> rows{
        {fmt::format("{} = {:g} at", rate, *options.at), "interval", "coding gain", "interval", "curve"}};
    for (const Reading& reading : readings) rows.push_back(text_row(reading));
    add_raw_ber_column(readings, rows);
    print(align_columns(rows, Align::right));
  }
}

}  // namespace fecsim
