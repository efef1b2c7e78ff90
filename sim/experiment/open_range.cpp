#include "sim/experiment/open_range.hpp"

#include <cmath>
#include <map>
#include <set>

#include "sim/experiment/canonical.hpp"
#include "sim/experiment/channel_entry.hpp"
#include "sim/text/fields.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim {

using namespace experiment;

namespace {

void read_grid_of_range(const Json& json, const std::string& place, OpenRange& range) {
  constexpr double kFinestStep = 1e-12;
  const bool is_whole = range.parameter.kind == Parameter::Kind::integer;
  const Json* step = json.find("step");
  const Json* per_decade = json.find("per_decade");
  const std::string step_place = place_of(place, "step");
  if (per_decade && (step || is_whole))
    throw InputError(place, step ? R"(give "step" or "per_decade", not both)"
                                 : R"("per_decade" would give this integer fractions; give a "step")");
  if (per_decade) {
    range.per_decade = static_cast<int64_t>(read_integer(*per_decade, place_of(place, "per_decade"), 1, 1000));
  } else if (is_whole) {
    range.step = step ? static_cast<double>(read_integer(*step, step_place, 1, INT32_MAX)) : 1;
  } else if (step) {
    range.step = read_real(*step, step_place);
    if (range.step < kFinestStep)
      throw InputError(step_place, fmt::format("{} is out of range; give at least {}", shown(*step), kFinestStep));
  } else {
    throw InputError(place, R"(give "from" and "to"; or for a range that is to be found, "step" or "per_decade")");
  }
}

void bound_indices(const std::string& place, OpenRange& range) {
  constexpr double kMostSteps = 1e12;
  constexpr double kLargest = 1e15;
  constexpr double kLeastOnLogScale = 1e-20;
  const Parameter& parameter = range.parameter;
  const auto steps_to = [&](double value) {
    value = std::clamp(value, range.per_decade > 0 ? kLeastOnLogScale : -kLargest, kLargest);
    const double steps =
        range.per_decade > 0 ? std::log10(value) * static_cast<double>(range.per_decade) : value / range.step;
    return std::llround(std::clamp(steps, -kMostSteps, kMostSteps));
  };
  range.least_index = steps_to(parameter.least);
  range.most_index = steps_to(parameter.most);
  if (range.value_at(range.least_index) < parameter.least) ++range.least_index;
  if (range.value_at(range.most_index) > parameter.most) --range.most_index;
  if (range.least_index < range.most_index) return;
  throw InputError(place, fmt::format("this grid has fewer than two values from {} to {}; take a finer one",
                                      parameter.least, parameter.most));
}

void read_rates_of_range(const Json& json, const std::string& place, OpenRange& range) {
  range.is_of_bits = json.find("ber") != nullptr;
  if (range.is_of_bits && json.find("wer")) throw InputError(place, R"(give "wer" or "ber", not both)");
  const Json* rates = json.find(range.rate_name());
  if (!rates) return;
  const std::string own_place = place_of(place, range.rate_name());
  const auto* list = rates->as<Json::List>();
  if (!list || list->size() != 2) refuse_kind(*rates, own_place, "two rates, such as [0.5, 1e-3]");
  const double one = read_real(list->front(), place_of(own_place, size_t{0}));
  const double other = read_real(list->back(), place_of(own_place, size_t{1}));
  range.lower = std::min(one, other);
  range.upper = std::max(one, other);
  if (range.lower > 0 && range.lower < range.upper && range.upper <= 1) return;
  throw InputError(own_place,
                   fmt::format("{} is out of range; give two different rates, above 0 and at most 1", shown(*rates)));
}

std::string key_in_hex(const Curve& curve) { return fmt::format("{:016x}", curve.range->key); }

}  // namespace

// In decimal, so that it is the double that the user would get by typing it.
double OpenRange::value_at(int64_t index) const {
  if (per_decade > 0) return power_of_ten(static_cast<double>(index) / static_cast<double>(per_decade));
  const Decimal unit = Decimal::of(step);
  const std::string digits = fmt::format("{}e{}", unit.in_units(unit.exponent) * index, unit.exponent);
  return Decimal::parse(digits).value_or(Decimal{}).to_double().value_or(0);
}

int64_t OpenRange::index_of(double value) const {
  const double steps =
      per_decade > 0 ? std::log10(std::max(value, 0.0)) * static_cast<double>(per_decade) : value / step;
  return std::llround(std::clamp(steps, static_cast<double>(least_index), static_cast<double>(most_index)));
}

int64_t OpenRange::usual_index() const { return index_of(std::max(step, parameter.most <= 1 ? 0.01 : 1)); }

void set_points(Curve& curve, const std::vector<double>& values) {
  Curve made = curve.range->channel_curve(values);
  for (Point& point : made.points) point.shard = curve.points.front().shard;
  curve.points = std::move(made.points);
  curve.channel_json = std::move(made.channel_json);
  curve.awaits_range = false;
  connect_points(curve);
}

void key_ranges(Plan& plan) {
  for (Curve& curve : plan.curves) {
    if (!curve.range) continue;
    OpenRange range = *curve.range;
    const StopRule& stop = range.stop = curve.stop;
    range.key = hash_text(fmt::format(
        "{} {} {} {} {} {} {} {} {}, {} {} {} {} {} {} {} {}", curve.points.front().identity, curve.x_name, plan.seed,
        plan.confidence, range.step, range.per_decade, range.rate_name(), range.upper, range.lower,
        stop.word_errors.value_or(0), stop.bit_errors.value_or(0), stop.undetected_errors.value_or(0),
        stop.relative_width.value_or(0), stop.throughput_width.value_or(0), stop.min_words, stop.max_words.value_or(0),
        stop.max_seconds.value_or(0)));
    curve.range = std::make_shared<const OpenRange>(std::move(range));
  }
}

void take_found_ranges(Json& experiment, Plan& plan, const Positions& left_out) {
  Json* found = experiment.as<Json::Object>() ? experiment.find("found") : nullptr;
  if (!found) return;
  const auto refuse_record = [&](const std::string& place) {
    throw InputError(place, R"(this is not as fecsim wrote it; remove "found", and the ranges are found again)");
  };
  if (!found->as<Json::List>()) refuse_record("found");
  std::map<std::string, std::pair<Json*, std::string>> by_key;
  size_t index = 0;
  for (Json& record : *found->as<Json::List>()) {
    const std::string place = place_of("found", index++);
    if (!record.as<Json::Object>()) refuse_record(place);
    const Json* key = record.find("key");
    Json* values = record.find("values");
    if (!key || !key->as<std::string>() || !values) refuse_record(place);
    by_key[*key->as<std::string>()] = {values, place_of(place, "values")};
  }
  size_t points = 0;
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    Curve& curve = plan.curves[i];
    if (!curve.awaits_range || !by_key.contains(key_in_hex(curve)) || std::ranges::count(left_out, i) > 0) continue;
    const auto& record = by_key.at(key_in_hex(curve));
    const Sweep sweep = read_sweep(curve.range->parameter, *record.first, record.second, {});
    points += sweep.size;
    if (points > kMaxPoints) refuse_record(record.second);
    std::vector<double> values(sweep.size);
    for (size_t j = 0; j < values.size(); ++j) values[j] = as_double(sweep.at(j));
    at_place(record.second, [&] { set_points(curve, values); });
  }
}

void record_ranges(Plan& plan) {
  Json::List found;
  std::set<uint64_t> keys;
  size_t points = 0;
  for (const Curve& curve : plan.curves) {
    points += curve.points.size();
    if (!curve.range || !keys.insert(curve.range->key).second) continue;
    Reals values;
    for (const Point& point : curve.points) values.push_back(point.x);
    found.push_back({Json::Object{{"key", {key_in_hex(curve)}}, {"values", reals_json(values)}}});
  }
  if (found.empty()) return;
  if (points > kMaxPoints)
    refuse("the ranges bring the experiment to {} points, above the limit of {}; take a coarser grid", points,
           kMaxPoints);
  const ReadingQuota quota;
  Json root = parse_json(plan.json);
  root.set("found", {std::move(found)});
  plan.json = to_text(root);
}

namespace experiment {

bool is_open_range(const Parameter& parameter, const Json& json) {
  if (sweeping_of(parameter) != Sweeping::ranges || !json.as<Json::Object>()) return false;
  if (!json.find("from") && !json.find("to")) return !json.find("count");
  return json.find("wer") || json.find("ber") || json.find("per_decade");
}

Sweep read_open_range(const Parameter& parameter, const Json& json, const std::string& place) {
  if (json.find("from") || json.find("to"))
    throw InputError(place, R"(a range that is found from its rates has no "from" or "to"; remove those, or keep )"
                            R"(only them and "step" or "count")");
  if (json.find("scale")) throw InputError(place, R"(with no "from" and "to", a log scale is written "per_decade": 4)");
  check_keys(json, place, {"step", "per_decade", "wer", "ber"});
  OpenRange range{parameter};
  read_grid_of_range(json, place, range);
  bound_indices(place, range);
  read_rates_of_range(json, place, range);
  Sweep sweep = sweep_of(parameter, {range.value_at(range.usual_index())});
  sweep.require_single = [place] {
    throw InputError(place, "this is a range; give one value here, or sweep it in an experiment file");
  };
  sweep.open = std::make_shared<const OpenRange>(std::move(range));
  return sweep;
}

Sweep sweep_of(const Parameter& parameter, const std::vector<double>& values) {
  return {values.size(), [values, is_whole = parameter.kind == Parameter::Kind::integer](size_t index) {
            return is_whole ? Value(static_cast<int64_t>(values[index])) : Value(values[index]);
          }};
}

}  // namespace experiment
}  // namespace fecsim
