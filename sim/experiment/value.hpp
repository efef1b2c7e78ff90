// Between JSON and the value of a parameter. A new kind of parameter is one more case in each of these.
#pragma once

#include <filesystem>

#include "codes/core/parameter.hpp"
#include "sim/text/json.hpp"

namespace fecsim::experiment {

using namespace text;

// One value, checked for kind and range. A file name in `json` is replaced by what the file holds.
Value read_value(const Parameter& parameter, Json& json, const std::string& place, const std::filesystem::path& folder);

// The one spelling of a value, which `read_value` reads back. Stream keys are hashes of it, so it never changes.
Json to_json(const Parameter& parameter, const Value& value);
Json reals_json(const Reals& reals);

// What a sweep may be for a parameter.
enum class Sweeping {
  never,   // a list is one value, or the parameter is nested and has rules of its own
  lists,   // a list is several values
  ranges,  // so is a range, and they can be an axis
};
Sweeping sweeping_of(const Parameter& parameter);

// Of an integer or a real.
double as_double(const Value& value);

}  // namespace fecsim::experiment
