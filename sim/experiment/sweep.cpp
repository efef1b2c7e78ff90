#include "sim/experiment/sweep.hpp"

#include <cmath>
#include <set>

#include "sim/text/fields.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim::experiment {
namespace {

Sweep sweep_over(std::vector<Value> values) {
  return {values.size(), [values = std::move(values)](size_t index) { return values[index]; }};
}

// The ends of a range as integers in units of 10^unit. Arithmetic on these is exact, so each value is the
// double that the user would get by typing it.
struct Range {
  Value from;
  Value to;
  bool integral;
  int64_t unit = 0;
  Wide first = 0;
  Wide last = 0;

  Range(Value from_value, Value to_value)
      : from(std::move(from_value)), to(std::move(to_value)), integral(std::holds_alternative<int64_t>(from)) {
    if (!integral) {
      constexpr int64_t kDigitsKept = 30;
      unit = Decimal::of(largest()).magnitude() - kDigitsKept;
    }
    first = in_units(from);
    last = in_units(to);
  }

  double largest() const { return std::max(std::abs(as_double(from)), std::abs(as_double(to))); }
  Wide span() const { return last > first ? last - first : first - last; }

  Wide in_units(const Value& value) const {
    return integral ? std::get<int64_t>(value) : Decimal::of(std::get<double>(value)).in_units(unit);
  }

  Value value_of(Wide units) const {
    if (units == first) return from;
    if (units == last) return to;
    if (integral) return static_cast<int64_t>(units);
    return Decimal::parse(fmt::format("{}e{}", units, unit)).value_or(Decimal{}).to_double().value_or(0);
  }

  // Whether double precision tells so many evenly spaced values apart.
  bool resolves(Wide intervals) const {
    return integral || std::abs(as_double(to) - as_double(from)) / static_cast<double>(intervals) > 1e-15 * largest();
  }
};

[[noreturn]] void refuse_too_close(const std::string& place, const Json& json) {
  throw InputError(place, fmt::format("{} puts the values too close to tell apart; widen the range", shown(json)));
}

Sweep stepped(const Range& range, const Json& json, const std::string& place) {
  constexpr Wide kMost = std::numeric_limits<int64_t>::max();
  const Value given =
      range.integral ? Value(static_cast<int64_t>(read_integer(json, place, -kMost, kMost))) : read_real(json, place);
  if (as_double(given) == 0) throw InputError(place, "a step of 0 never arrives; give the distance between values");
  if (as_double(given) < 0 && range.last > range.first) {
    throw InputError(place, fmt::format("a step of {} leads away from \"to\"; drop the sign", shown(json)));
  }
  if (range.span() == 0) return sweep_over({range.from});
  const Wide signed_step = range.in_units(given);
  const Wide step = std::max<Wide>({signed_step, -signed_step, 1});
  // A step such as 0.3333333333333333 is meant to land on the end.
  const Wide slack = range.integral ? 0 : std::min(step, range.span()) / 1'000'000'000;
  const Wide intervals = (range.span() + slack) / step;
  if (intervals >= kMaxPoints) {
    throw InputError(place, fmt::format("a step of {} gives more than the limit of {} values; take a larger one",
                                        shown(json), kMaxPoints));
  }
  if (intervals == 0) {
    throw InputError(place, fmt::format(R"(a step of {} is longer than the range; for a number of values give "count")",
                                        shown(json)));
  }
  if (!range.resolves(intervals)) refuse_too_close(place, json);
  return {static_cast<size_t>(intervals) + 1, [range, step, slack](size_t index) {
            const Wide gone = step * index;
            if (range.span() - gone <= slack) return range.to;
            return range.value_of(range.last > range.first ? range.first + gone : range.first - gone);
          }};
}

Sweep evenly_spaced(const Range& range, size_t count, const Json& json, const std::string& place) {
  const Wide intervals = count - 1;
  if (range.integral && range.span() % intervals != 0) {
    throw InputError(place, fmt::format("{} evenly spaced values are not all integers; give a \"step\"", count));
  }
  if (!range.resolves(intervals)) refuse_too_close(place, json);
  return {count, [range, intervals](size_t index) {
            return range.value_of((range.first * (intervals - index) + range.last * index) / intervals);
          }};
}

Sweep logarithmic(const Range& range, size_t count, const Json& json, const std::string& place) {
  const double from = as_double(range.from);
  const double to = as_double(range.to);
  const double decades = (std::log10(to) - std::log10(from)) / static_cast<double>(count - 1);
  if (std::abs(decades) < 1e-10) refuse_too_close(place, json);
  const auto real_at = [=](size_t index) {
    if (index == 0 || index == count - 1) return index == 0 ? from : to;
    return power_of_ten(std::log10(from) + decades * static_cast<double>(index));
  };
  if (!range.integral) return {count, real_at};
  std::vector<Value> values{range.from};
  for (size_t index = 1; index + 1 < count; ++index) {
    const double value = real_at(index);
    if (value != std::round(value) || value >= 1e12) {
      throw InputError(place, fmt::format("{} values on a log scale include {}, which is not exactly an integer; list "
                                          "the values instead",
                                          count, value));
    }
    values.emplace_back(static_cast<int64_t>(value));
  }
  values.push_back(range.to);
  return sweep_over(std::move(values));
}

Sweep read_range(const Parameter& parameter, Json& json, const std::string& place) {
  check_keys(json, place, {"from", "to", "step", "count", "scale"});
  const auto read_end = [&](const char* name) {
    Json* end = json.find(name);
    if (!end) throw InputError(place, fmt::format(R"("{}" is missing; a range has "from" and "to")", name));
    return read_value(parameter, *end, place_of(place, name), {});
  };
  Value from = read_end("from");
  const Range range(std::move(from), read_end("to"));
  const Json* step = json.find("step");
  const Json* count = json.find("count");
  const Json* scale = json.find("scale");
  const bool is_log = scale && read_choice(*scale, place_of(place, "scale"), {"linear", "log"}, "scale") == 1;

  if (step && count) throw InputError(place, R"(give "step" or "count", not both)");
  if (!count) {
    if (is_log) throw InputError(place, R"(a log scale takes "count", the number of values, and no "step")");
    if (!step && !range.integral) throw InputError(place, R"(give "step" or "count")");
    return stepped(range, step ? *step : Json{Json::Number{"1"}}, step ? place_of(place, "step") : place);
  }
  const std::string count_place = place_of(place, "count");
  const auto size = static_cast<size_t>(read_integer(*count, count_place, 1, kMaxPoints));
  if (is_log && std::min(as_double(range.from), as_double(range.to)) <= 0) {
    throw InputError(place, fmt::format("a log scale cannot run from {} to {}; both ends must be above 0",
                                        as_double(range.from), as_double(range.to)));
  }
  if (size == 1 && range.span() != 0) throw InputError(count_place, "1 value cannot be both ends; give 2 or more");
  if (size == 1) return sweep_over({range.from});
  if (range.span() == 0) refuse_too_close(count_place, *count);
  return (is_log ? logarithmic : evenly_spaced)(range, size, *count, count_place);
}

Sweep read_list(const Parameter& parameter, Json::List& list, const std::string& place,
                const std::filesystem::path& folder) {
  check_filled(list, place);
  if (list.size() > kMaxPoints) {
    throw InputError(place, fmt::format("{} values are more than the limit of {}", list.size(), kMaxPoints));
  }
  at_place(place, [&] { ReadingQuota::spend(ReadingQuota::listed_values, list.size()); });
  std::vector<Value> values;
  std::set<std::string> seen;
  std::set<std::string> typed;
  for (size_t index = 0; index < list.size(); ++index) {
    Json& item = list[index];
    const std::string item_place = place_of(place, index);
    const bool is_range = sweeping_of(parameter) == Sweeping::ranges && item.as<Json::Object>() != nullptr;
    const Sweep part = is_range ? read_range(parameter, item, item_place)
                                : sweep_over({read_value(parameter, item, item_place, folder)});
    if (is_range) at_place(item_place, [&] { ReadingQuota::spend(ReadingQuota::listed_values, part.size - 1); });
    for (size_t i = 0; i < part.size; ++i) {
      Value value = part.at(i);
      // A second copy would repeat the first's trials, and look like independent evidence. Ranges may overlap.
      const std::string text = to_text(to_json(parameter, value));
      if (!is_range && !typed.insert(text).second)
        throw InputError(item_place, fmt::format("{} is in the list twice; keep one", shown(item)));
      if (seen.insert(text).second) values.push_back(std::move(value));
    }
  }
  return sweep_over(std::move(values));
}

size_t entries_in(const Parameter& parameter, const Value& value) {
  if (const auto* matrix = std::get_if<Matrix>(&value)) return matrix->rows() * matrix->columns();
  if (const auto* checks = std::get_if<GivenChecks>(&value)) return checks->matrix.ones();
  if (const auto* rows = std::get_if<RealRows>(&value)) return rows->size() * rows->front().size();
  if (const auto* integers = std::get_if<Integers>(&value)) return integers->size();
  if (const auto* reals = std::get_if<Reals>(&value)) return reals->size();
  return parameter.kind == Parameter::Kind::pattern ? std::get<std::string>(value).size() : 0;
}

}  // namespace

double power_of_ten(double exponent) {
  const double value = std::pow(10.0, exponent);
  return Decimal::parse(fmt::format("{:.11e}", value)).value_or(Decimal{}).to_double().value_or(value);
}

Sweep read_sweep(const Parameter& parameter, Json& json, const std::string& place,
                 const std::filesystem::path& folder) {
  const Sweeping sweeping = sweeping_of(parameter);
  if (sweeping == Sweeping::ranges && json.as<Json::Object>()) return read_range(parameter, json, place);
  if (sweeping != Sweeping::never && json.as<Json::List>()) {
    return read_list(parameter, *json.as<Json::List>(), place, folder);
  }
  Value value = read_value(parameter, json, place, folder);
  const size_t entries = entries_in(parameter, value);
  return {.at = [value = std::move(value)](size_t) { return value; }, .is_bare = true, .table_entries = entries};
}

}  // namespace fecsim::experiment
