#include "codes/core/parameter.hpp"

#include <utility>

namespace fecsim {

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

Parameter Parameter::optional() && {
  required = false;
  return std::move(*this);
}

Parameter Parameter::defaults_to(double number) && {
  fallback = kind == Kind::integer ? Value(static_cast<int64_t>(number)) : Value(number);
  return std::move(*this).optional();
}

}  // namespace fecsim
