// Reading one JSON value of a known kind. Each function refuses any other, naming `place`.
#pragma once

#include <span>

#include "codes/core/error.hpp"
#include "sim/text/json.hpp"
#include "sim/text/number.hpp"
#include "sim/text/text.hpp"

namespace fecsim::text {

using Names = std::vector<std::string>;

[[noreturn]] void refuse_kind(const Json& json, const std::string& place, std::string_view expected);

bool read_flag(const Json& json, const std::string& place);
// 1e9 and 3.0 are integers.
Wide read_integer(const Json& json, const std::string& place, Wide least, Wide most);
// Finite, and never -0.
double read_real(const Json& json, const std::string& place);
// One short line.
std::string read_label(const Json& json, const std::string& place);
// The index of the choice named, in any letter case. `noun` says what the choices are.
size_t read_choice(const Json& json, const std::string& place, const Names& choices, std::string_view noun);

// Refuses anything but an object whose keys are all among `names`.
void check_keys(const Json& json, const std::string& place, const Names& names);
// Refuses an empty list.
void check_filled(const Json::List& list, const std::string& place);

}  // namespace fecsim::text
