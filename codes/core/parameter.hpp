// How a code, decoder or channel describes itself. Validation, error messages, `fecsim list` and the reference
// page all come from this one description.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "codes/core/matrix.hpp"

namespace fecsim {

using Value = std::variant<bool, int64_t, double, std::string, Matrix>;

struct Parameter {
  enum class Kind {
    flag,     // bool
    integer,  // int64_t
    real,     // double
    choice,   // std::string, one of `choices`
    matrix,   // Matrix: rows inline, or a file
  };

  std::string name;
  Kind kind;
  std::string help;  // one line, which can also name a plot's axis
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  std::vector<std::string> choices = {};
  bool required = true;
  std::optional<Value> fallback = {};

  // Off unless given.
  static Parameter flag(const char* name, const char* help);
  static Parameter integer(const char* name, const char* help, int64_t least, int64_t most);
  static Parameter real(const char* name, const char* help, double least, double most);
  static Parameter probability(const char* name, const char* help) { return real(name, help, 0, 1); }
  // The first choice is the default.
  static Parameter choice(const char* name, const char* help, std::vector<std::string> choices);
  static Parameter matrix(const char* name, const char* help);

  // May be left out; the family then does without it or derives it.
  Parameter optional() &&;
  Parameter defaults_to(double number) &&;
};

struct Description {
  std::string name;
  std::string summary;
  std::vector<Parameter> parameters;
  std::string example;  // JSON
};

}  // namespace fecsim
