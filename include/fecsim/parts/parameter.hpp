// How a code, decoder or channel describes itself. Validation, error messages, `fecsim list` and the reference
// page all come from this one description.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "fecsim/parts/matrix.hpp"
#include "fecsim/parts/nested.hpp"

namespace fecsim {

class Arguments;

namespace detail {

using Integers = std::vector<int64_t>;
using Texts = std::vector<std::string>;
using Reals = std::vector<double>;
using RealRows = std::vector<Reals>;

// A polynomial as the user gave it, before any field is known.
struct Coefficients {
  Integers lowest_first;  // with no zero at the top
  bool from_hex = false;  // CRC users leave the top term out of hex

  friend bool operator==(const Coefficients&, const Coefficients&) = default;
};

// A file may say which columns are not sent.
struct GivenChecks {
  SparseMatrix matrix;
  Integers punctured = {};
  bool has_long_shifts = false;  // of Z or more, which were reduced
  Word elements = {};            // over a larger field, what stands at each of the matrix's ones; empty if all are 1

  friend bool operator==(const GivenChecks&, const GivenChecks&) = default;
};

using Value = std::variant<bool, int64_t, double, std::string, Matrix, Integers, Coefficients, Part, Parts, Reals,
                           RealRows, Stages, GivenChecks, Texts>;

}  // namespace detail

struct Parameter {
  enum class Kind {
    flag,           // bool
    integer,        // int64_t
    real,           // double
    choice,         // std::string, one of `choices`
    text,           // std::string
    matrix,         // Matrix: rows inline, or a file
    sparse_matrix,  // GivenChecks: a binary matrix, inline or in a file
    integers,       // Integers, each from `least` to `most`; a list by nature, so never swept. Or a file, or a choice
    polynomial,     // Coefficients
    code,           // Part
    codes,          // Parts; a list by nature
    reals,          // Reals, each from `least` to `most`; a list by nature
    real_rows,      // RealRows of equal length, each entry from `least` to `most`
    shifts,         // RealRows of whole numbers: a base matrix, with -1 for a zero block
    points,         // RealRows of one or two numbers: a constellation
    pattern,        // std::string of 0, 1 and ?: inline, or a file
    channels,       // Stages; a list by nature
    texts,          // Texts, each given as a string or a number; a list by nature
  };

  std::string name;
  Kind kind;
  std::string help;  // one line, which can also name a plot's axis
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  std::vector<std::string> choices = {};
  bool required = true;
  std::optional<detail::Value> fallback = {};
  bool is_in_label = false;      // a code is better known by it than by its size
  bool follows_channel = false;  // where it is left out
  // The hashes that name random streams leave out a parameter that changes only the decoding, and this value of any
  // other, or else its default. So a default that changes leaves its old value here.
  bool is_keyed = true;
  std::optional<detail::Value> unkeyed_value = {};
  std::vector<std::pair<std::string, std::string>> synonyms = {};  // and the choices that they stand for
  bool may_be_mask = false;                                        // so its integers may be written true and false
  std::string advice = {};                                         // for whoever asks for a choice that there is not

  // Off unless given.
  static Parameter flag(const char* name, const char* help);
  static Parameter integer(const char* name, const char* help, int64_t least, int64_t most);
  static Parameter real(const char* name, const char* help, double least, double most);
  static Parameter probability(const char* name, const char* help) { return real(name, help, 0, 1); }
  // The first choice is the default.
  static Parameter choice(const char* name, const char* help, std::vector<std::string> choices);
  static Parameter text(const char* name, const char* help);
  static Parameter texts(const char* name, const char* help) { return {name, Kind::texts, help}; }
  static Parameter matrix(const char* name, const char* help);
  static Parameter sparse_matrix(const char* name, const char* help) { return {name, Kind::sparse_matrix, help}; }
  static Parameter integers(const char* name, const char* help, int64_t least, int64_t most);
  static Parameter polynomial(const char* name, const char* help);
  static Parameter code(const char* name, const char* help) { return {name, Kind::code, help}; }
  static Parameter codes(const char* name, const char* help) { return {name, Kind::codes, help}; }
  static Parameter probabilities(const char* name, const char* help) { return {name, Kind::reals, help, 0, 1}; }
  static Parameter probability_rows(const char* name, const char* help) { return {name, Kind::real_rows, help, 0, 1}; }
  static Parameter pattern(const char* name, const char* help) { return {name, Kind::pattern, help}; }
  static Parameter channels(const char* name, const char* help) { return {name, Kind::channels, help}; }

  bool is_nested() const { return kind == Kind::code || kind == Kind::codes; }

  // May be left out, and has no default; the family then does without it or derives it.
  Parameter optional() &&;
  Parameter without_default() &&;
  // It says only how other values were written.
  Parameter unkeyed() &&;
  Parameter defaults_to(double number) &&;
};

// Codes of one family, each longer and stronger than the one before, as short forms.
using Ladder = std::vector<std::string>;

struct Description {
  std::string name;
  std::string summary;
  std::vector<Parameter> parameters;
  std::string example;  // JSON
  // Sets the defaults that depend on other arguments.
  std::function<void(Arguments&)> fill_in = {};
  // What `fecsim search` tries for a message of so many bits; it shortens a code that holds more. Without this it tries
  // a family that needs no parameter but `k`, or but `k` and `n`.
  std::function<std::vector<Ladder>(size_t bits)> ladders = {};
};

}  // namespace fecsim
