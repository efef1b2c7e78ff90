#include "sim/experiment/value.hpp"

#include <cmath>

#include "channels/units.hpp"
#include "sim/experiment/choice.hpp"
#include "sim/experiment/matrices.hpp"
#include "sim/experiment/nested_channel.hpp"
#include "sim/experiment/nested_code.hpp"
#include "sim/experiment/polynomials.hpp"
#include "sim/experiment/tables.hpp"
#include "sim/experiment/traces.hpp"
#include "sim/text/fields.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim::experiment {
namespace {

using Kind = Parameter::Kind;

int64_t nearest_int64(double limit) {
  if (limit >= 0x1p63) return std::numeric_limits<int64_t>::max();
  return static_cast<int64_t>(std::max(limit, -0x1p63));
}

double read_real_in_range(const Parameter& parameter, const Json& json, const std::string& place) {
  const double value = read_real(json, place);
  if (value >= parameter.least && value <= parameter.most) return value;
  const std::string range = std::isinf(parameter.most) ? fmt::format("of at least {}", parameter.least)
                            : std::isinf(parameter.least)
                                ? fmt::format("of at most {}", parameter.most)
                                : fmt::format("from {} to {}", parameter.least, parameter.most);
  throw InputError(place, fmt::format("{} is out of range; give a number {}", shown(json), range));
}

// The shortest digits that read back, laid out here so that no library's taste reaches the stream keys.
std::string real_text(double value) {
  const Decimal number = Decimal::of(value);
  if (number.digits.empty()) return "0";
  std::string text = number.digits;
  const int64_t point = number.magnitude();
  if (point < -3 || point > 16) {
    if (text.size() > 1) text.insert(1, 1, '.');
    text += fmt::format("e{}", point - 1);
  } else if (number.is_whole()) {
    text.append(number.exponent, '0');
  } else if (point > 0) {
    text.insert(point, 1, '.');
  } else {
    text = fmt::format("0.{}{}", std::string(-point, '0'), text);
  }
  return fmt::format("{}{}", number.negative ? "-" : "", text);
}

const Json::List& filled_list(const Json& json, const std::string& place, std::string_view expected) {
  const auto* list = json.as<Json::List>();
  if (!list) refuse_kind(json, place, expected);
  check_filled(*list, place);
  return *list;
}

Reals read_reals(const Parameter& parameter, const Json& json, const std::string& place) {
  Reals reals;
  for (const Json& item : filled_list(json, place, "a list of numbers such as [0.9, 0.1]")) {
    reals.push_back(read_real_in_range(parameter, item, place_of(place, reals.size())));
  }
  return reals;
}

RealRows read_real_rows(const Parameter& parameter, const Json& json, const std::string& place) {
  RealRows rows;
  for (const Json& item : filled_list(json, place, "a list of rows such as [[0.9, 0.1], [0.2, 0.8]]")) {
    const std::string row_place = place_of(place, rows.size());
    const bool is_level = item.as<Json::Number>() && parameter.least < 0;  // a point on a line needs no brackets
    rows.push_back(is_level ? Reals{read_real_in_range(parameter, item, row_place)}
                            : read_reals(parameter, item, row_place));
    if (rows.back().size() == rows[0].size()) continue;
    throw InputError(row_place, fmt::format("{} has {} entries, but the first row has {}; make the rows equally long",
                                            shown(item), rows.back().size(), rows[0].size()));
  }
  return rows;
}

std::string read_text(const Json& json, const std::string& place) {
  return json.as<Json::Number>() ? json.as<Json::Number>()->text : read_label(json, place);
}

// A row of numbers becomes one text, with spaces between them.
std::string read_joined(const Json& json, const std::string& place) {
  if (!json.as<Json::List>()) return read_text(json, place);
  std::string row;
  for (const Json& item : filled_list(json, place, "a list")) row += (row.empty() ? "" : " ") + read_text(item, place);
  return row;
}

// A word is taken for a choice, even a mistyped one, unless a file has that name.
bool names_choice(const Parameter& parameter, const Json& json, const std::filesystem::path& folder) {
  const auto* word = json.as<std::string>();
  if (word == nullptr || parameter.choices.empty() || !std::ranges::all_of(*word, is_letter)) return false;
  std::error_code unknown;
  return std::ranges::count(parameter.choices, lower_case(*word)) > 0 ||
         !std::filesystem::exists(folder / *word, unknown);
}

Texts read_texts(const Json& json, const std::string& place) {
  if (!json.as<Json::List>()) return {read_text(json, place)};
  Texts texts;
  for (const Json& item : filled_list(json, place, "a list"))
    texts.push_back(read_joined(item, place_of(place, texts.size())));
  return texts;
}

template <class Item, class ToJson>
Json list_json(const std::vector<Item>& items, const ToJson& item_json) {
  Json::List list;
  for (const Item& item : items) list.push_back(item_json(item));
  return {std::move(list)};
}

}  // namespace

Json reals_json(const Reals& reals) {
  return list_json(reals, [](double real) { return Json{Json::Number{real_text(real)}}; });
}

Value read_value(const Parameter& parameter, Json& json, const std::string& place,
                 const std::filesystem::path& folder) {
  switch (parameter.kind) {
    case Kind::flag:
      return read_flag(json, place);
    case Kind::integer:
      return static_cast<int64_t>(
          read_integer(json, place, nearest_int64(parameter.least), nearest_int64(parameter.most)));
    case Kind::real:
      return read_real_in_range(parameter, json, place);
    case Kind::choice:
      if (is_unit(parameter) && json.as<Json::Number>())
        return fmt::to_string(read_integer(json, place, nearest_int64(parameter.least), nearest_int64(parameter.most)));
      return read_named_choice(parameter, json, place);
    case Kind::matrix:
      return read_matrix(json, place, folder);
    case Kind::sparse_matrix:
      return read_sparse_matrix(json, place, folder);
    case Kind::text:
      return read_text(json, place);
    case Kind::texts:
      return read_texts(json, place);
    case Kind::integers:
      if (names_choice(parameter, json, folder)) return read_named_choice(parameter, json, place);
      spell_out_integers(parameter, json, place, folder);
      return read_integers(json, place, nearest_int64(parameter.least), nearest_int64(parameter.most));
    case Kind::polynomial:
      return read_polynomial(json, place);
    case Kind::code:
    case Kind::codes:
      throw std::logic_error("a nested code is a sweep, which read_nested reads");
    case Kind::reals:
      return read_reals(parameter, json, place);
    case Kind::real_rows:
    case Kind::shifts:
    case Kind::points:
      spell_out_rows(parameter, json, place, folder);
      return read_real_rows(parameter, json, place);
    case Kind::pattern:
      return read_pattern(json, place, folder).marks;
    case Kind::channels:
      filled_list(json, place, R"(a list of channels such as [{"type": "bsc", "p": 0.01}])");
      return Stages{};  // they have sweeps of their own, which ChannelTree reads
  }
  throw std::logic_error("a parameter of no kind");
}

Json to_json(const Parameter& parameter, const Value& value) {
  switch (parameter.kind) {
    case Kind::flag:
      return {std::get<bool>(value)};
    case Kind::integer:
      return {Json::Number{std::to_string(std::get<int64_t>(value))}};
    case Kind::real:
      return {Json::Number{real_text(std::get<double>(value))}};
    case Kind::choice:
    case Kind::text:
    case Kind::pattern: {
      const auto& text = std::get<std::string>(value);
      return is_unit(parameter) && is_digit(text[0]) ? Json{Json::Number{text}} : Json{text};
    }
    case Kind::texts:
      return list_json(std::get<Texts>(value), [](const std::string& text) { return Json{text}; });
    case Kind::integers:
      if (const auto* choice = std::get_if<std::string>(&value)) return {*choice};
      return integers_json(std::get<Integers>(value));
    case Kind::polynomial:
      return polynomial_json(std::get<Coefficients>(value));
    case Kind::matrix:
      return matrix_json(std::get<Matrix>(value));
    case Kind::sparse_matrix:
      return sparse_json(std::get<GivenChecks>(value));
    case Kind::code:
      return NestedCode::of(std::get<Part>(value)).json();
    case Kind::codes:
      return list_json(std::get<Parts>(value), [](const Part& part) { return NestedCode::of(part).json(); });
    case Kind::reals:
      return reals_json(std::get<Reals>(value));
    case Kind::real_rows:
    case Kind::shifts:
    case Kind::points:
      return list_json(std::get<RealRows>(value), reals_json);
    case Kind::channels:
      return list_json(std::get<Stages>(value), [](const Stage& stage) { return NestedChannel::of(stage).json(); });
  }
  throw std::logic_error("a parameter of no kind");
}

Sweeping sweeping_of(const Parameter& parameter) {
  switch (parameter.kind) {
    case Kind::integer:
    case Kind::real:
      return Sweeping::ranges;
    case Kind::flag:
    case Kind::choice:
    case Kind::text:
      return Sweeping::lists;
    case Kind::matrix:
    case Kind::sparse_matrix:
    case Kind::integers:
    case Kind::polynomial:
    case Kind::code:
    case Kind::codes:
    case Kind::reals:
    case Kind::real_rows:
    case Kind::shifts:
    case Kind::points:
    case Kind::pattern:
    case Kind::channels:
    case Kind::texts:
      return Sweeping::never;
  }
  throw std::logic_error("a parameter of no kind");
}

double as_double(const Value& value) {
  const auto* integer = std::get_if<int64_t>(&value);
  return integer ? static_cast<double>(*integer) : std::get<double>(value);
}

}  // namespace fecsim::experiment
