#include "sim/text/number.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "sim/text/text.hpp"

namespace fecsim::text {
namespace {

bool take(std::string_view& text, char wanted) {
  if (!text.starts_with(wanted)) return false;
  text.remove_prefix(1);
  return true;
}

bool take_sign(std::string_view& text) { return !take(text, '+') && take(text, '-'); }

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, std::ranges::find_if_not(text, is_digit) - text.begin());
  text.remove_prefix(digits.size());
  return digits;
}

}  // namespace

std::optional<Decimal> Decimal::parse(std::string_view text) {
  Decimal number;
  number.negative = take_sign(text);
  number.digits = take_digits(text);
  if (take(text, '.')) {
    const std::string_view fraction = take_digits(text);
    number.digits += fraction;
    number.exponent = -std::ssize(fraction);
  }
  if (number.digits.empty()) return {};
  if (take(text, 'e') || take(text, 'E')) {
    const bool negative = take_sign(text);
    const std::string_view digits = take_digits(text);
    if (digits.empty()) return {};
    int64_t power = 0;
    for (const char digit : digits) power = std::min<int64_t>(10 * power + (digit - '0'), 1'000'000'000);
    number.exponent += negative ? -power : power;
  }
  if (!text.empty()) return {};

  number.digits.erase(0, number.digits.find_first_not_of('0'));
  if (number.digits.empty()) return Decimal{};
  for (; number.digits.back() == '0'; number.digits.pop_back()) ++number.exponent;
  return number;
}

Decimal Decimal::of(double number) { return parse(fmt::format("{}", number)).value_or(Decimal{}); }

Wide Decimal::in_units(int64_t unit) const {
  if (digits.empty()) return 0;
  constexpr int64_t kMostDigits = 31;
  const int64_t wanted = magnitude() - unit;
  const std::string_view leading = wanted > kMostDigits ? std::string_view("1") : digits;
  Wide units = 0;
  for (int64_t i = 0; i < std::min(wanted, kMostDigits + 1); ++i) {
    units = 10 * units + (i < std::ssize(leading) ? leading[i] - '0' : 0);
  }
  return negative ? -units : units;
}

std::optional<double> Decimal::to_double() const {
  if (digits.empty()) return 0.0;
  const std::string text = fmt::format("{}e{}", digits, exponent);
  double number = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc()) return {};
  return negative ? -number : number;
}

}  // namespace fecsim::text
