#include "sim/experiment/choice.hpp"

#include <cmath>

#include "codes/core/error.hpp"
#include "sim/text/cells.hpp"
#include "sim/text/fields.hpp"
#include "sim/text/text.hpp"

namespace fecsim::experiment {
namespace {

using namespace text;

// Its letters, and then its digits.
std::string sorted_signs(std::string_view name) {
  std::string signs = lower_case(name.substr(0, 64));
  std::erase_if(signs, [](char sign) { return sign == '-' || sign == '_' || sign == ' '; });
  std::stable_partition(signs.begin(), signs.end(), is_letter);
  return signs;
}

std::optional<double> fraction_in(std::string_view text) {
  const std::optional<double> above = real_in(trimmed(take_until('/', text)));
  const std::optional<double> below = text.empty() ? 1 : real_in(trimmed(text));
  return above && below ? std::optional(*above / *below) : std::nullopt;
}

// Two decimals or more may be rounded or cut off.
bool is_same_fraction(const std::string& given, const std::string& choice) {
  const size_t decimals = given.size() - std::min(given.find('.'), given.size() - 1) - 1;
  const double leeway = decimals < 2 ? 1e-12 : std::max(1e-12, 0.7 * std::pow(0.1, decimals));
  return choice.find('/') != std::string::npos &&
         std::abs(fraction_in(given).value_or(NAN) - fraction_in(choice).value_or(NAN)) < leeway;
}

// For a number in place of a choice among fractions, such as a standard's rates. Otherwise empty.
std::string nearest_fraction(const std::string* given, const Names& choices) {
  const auto is_fraction = [](const std::string& choice) { return choice.find('/') != std::string::npos; };
  const std::optional<double> value = given != nullptr ? fraction_in(*given) : std::nullopt;
  if (!value || !std::isfinite(*value) || !std::ranges::all_of(choices, is_fraction)) return "";
  const auto gap = [&](const std::string& choice) { return std::abs(fraction_in(choice).value_or(INFINITY) - *value); };
  return "the nearest is " + std::ranges::min(choices, {}, gap);
}

}  // namespace

const std::string& read_named_choice(const Parameter& parameter, const Json& json, const std::string& place) {
  const std::string* given = json.as<Json::Number>() ? &json.as<Json::Number>()->text : json.as<std::string>();
  const auto is_spelling_of = [&](const std::string& name) {
    return given != nullptr && !given->empty() &&
           (sorted_signs(*given) == sorted_signs(name) || is_same_fraction(*given, name));
  };
  for (const auto& [synonym, choice] : parameter.synonyms) {
    if (is_spelling_of(synonym)) return choice;
  }
  if (std::ranges::count_if(parameter.choices, is_spelling_of) == 1)
    return *std::ranges::find_if(parameter.choices, is_spelling_of);
  try {
    return parameter.choices[read_choice(json, place, parameter.choices, parameter.name)];
  } catch (const InputError& error) {
    const std::string advice = parameter.advice.empty() ? nearest_fraction(given, parameter.choices) : parameter.advice;
    if (advice.empty() || std::string_view(error.what()).ends_with('?')) throw;
    throw InputError(place, fmt::format("{}; {}", std::string_view(error.what()).substr(place.size() + 2), advice));
  }
}

}  // namespace fecsim::experiment
