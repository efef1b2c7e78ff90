#include "codes/core/parameter.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <utility>

namespace fecsim {

std::string polynomial_text(const Integers& lowest_first) {
  std::string text;
  for (size_t power = lowest_first.size(); power-- > 0;) {
    const int64_t coefficient = lowest_first[power];
    if (coefficient == 0) continue;
    if (coefficient < 0 || !text.empty()) text += coefficient < 0 ? '-' : '+';
    if (std::abs(coefficient) != 1 || power == 0) text += std::to_string(std::abs(coefficient));
    if (power > 0) text += power == 1 ? "x" : fmt::format("x^{}", power);
  }
  // Digits alone would be read back as one coefficient each.
  return text.empty() ? "0" : lowest_first.size() == 1 && lowest_first[0] > 9 ? text + "x^0" : text;
}

Parameter Parameter::flag(const char* name, const char* help) {
  return {.name = name, .kind = Kind::flag, .help = help, .required = false, .fallback = false};
}

Parameter Parameter::integer(const char* name, const char* help, int64_t least, int64_t most) {
  return {name, Kind::integer, help, static_cast<double>(least), static_cast<double>(most)};
}

Parameter Parameter::real(const char* name, const char* help, double least, double most) {
  return {name, Kind::real, help, least, most};
}

Parameter Parameter::choice(const char* name, const char* help, std::vector<std::string> choices) {
  Parameter parameter{.name = name, .kind = Kind::choice, .help = help, .required = false, .fallback = choices.front()};
  parameter.choices = std::move(choices);
  return parameter;
}

Parameter Parameter::matrix(const char* name, const char* help) { return {name, Kind::matrix, help}; }

Parameter Parameter::text(const char* name, const char* help) { return {name, Kind::text, help}; }

Parameter Parameter::integers(const char* name, const char* help, int64_t least, int64_t most) {
  return {name, Kind::integers, help, static_cast<double>(least), static_cast<double>(most)};
}

Parameter Parameter::polynomial(const char* name, const char* help) { return {name, Kind::polynomial, help}; }

Parameter Parameter::optional() && {
  required = false;
  fallback.reset();
  return std::move(*this);
}

Parameter Parameter::unkeyed() && {
  is_keyed = false;
  return std::move(*this).optional();
}

Parameter Parameter::without_default() && {
  required = true;
  fallback.reset();
  return std::move(*this);
}

Parameter Parameter::defaults_to(double number) && {
  fallback = kind == Kind::integer ? Value(static_cast<int64_t>(number))
             : kind == Kind::flag  ? Value(number != 0)
                                   : Value(number);
  required = false;
  return std::move(*this);
}

}  // namespace fecsim
