#include "sim/experiment/polynomials.hpp"

#include <charconv>

#include "codes/core/code.hpp"
#include "codes/core/polynomial_text.hpp"
#include "codes/core/remark.hpp"
#include "sim/text/fields.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim::experiment {
namespace {

// As MATLAB numbers binary polynomials.
Coefficients from_decimal(const Json& json, const std::string& digits, const std::string& place) {
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  if (error != std::errc() || end != digits.data() + digits.size()) refuse_kind(json, place, kPolynomialForms);
  Coefficients polynomial{{}, true};
  for (; number != 0; number /= 2) polynomial.lowest_first.push_back(static_cast<int64_t>(number % 2));
  if (digits.find_first_of("89") == std::string::npos) {
    remark(place, fmt::format("{0} is read as decimal, which is {1}; write 0o{0} for octal, or a list for coefficients",
                              digits, polynomial_text(polynomial.lowest_first)));
  }
  return polynomial;
}

}  // namespace

Integers read_integers(const Json& json, const std::string& place, int64_t least, int64_t most) {
  const auto* list = json.as<Json::List>();
  if (list == nullptr && json.as<Json::Number>() == nullptr) refuse_kind(json, place, "a list of integers");
  if (list == nullptr) return {static_cast<int64_t>(read_integer(json, place, least, most))};
  check_filled(*list, place);
  Integers integers;
  for (const Json& item : *list) {
    integers.push_back(static_cast<int64_t>(read_integer(item, place_of(place, integers.size()), least, most)));
  }
  return integers;
}

Json integers_json(const Integers& integers) {
  Json::List list;
  for (const int64_t integer : integers) list.push_back({Json::Number{std::to_string(integer)}});
  return {std::move(list)};
}

Coefficients read_polynomial(const Json& json, const std::string& place) {
  Coefficients polynomial;
  if (json.as<Json::List>() != nullptr) {
    polynomial.lowest_first = read_integers(json, place, -kLargestCoefficient, kLargestCoefficient);
    std::ranges::reverse(polynomial.lowest_first);
  } else if (const auto* number = json.as<Json::Number>()) {
    const bool is_bits = number->text.find_first_not_of("01") == std::string::npos;
    polynomial = at_place(
        place, [&] { return is_bits ? parse_polynomial(number->text) : from_decimal(json, number->text, place); });
  } else if (const auto* text = json.as<std::string>()) {
    polynomial = at_place(place, [&] { return parse_polynomial(*text); });
  } else {
    refuse_kind(json, place, kPolynomialForms);
  }
  Integers& coefficients = polynomial.lowest_first;
  while (!coefficients.empty() && coefficients.back() == 0) coefficients.pop_back();
  if (coefficients.size() > kMaxLength + 1) {
    throw InputError(place, fmt::format("degree {} is too high; the limit is {}", coefficients.size() - 1, kMaxLength));
  }
  coefficients.shrink_to_fit();
  // A coefficient takes the memory of two entries of a matrix.
  at_place(place, [&] { ReadingQuota::spend(ReadingQuota::held_entries, 2 * coefficients.size()); });
  return polynomial;
}

Json polynomial_json(const Coefficients& polynomial) { return {polynomial_text(polynomial.lowest_first)}; }

}  // namespace fecsim::experiment
