// The values that one parameter takes: a single one, a list or a range.
#pragma once

#include <functional>

#include "sim/experiment/value.hpp"

namespace fecsim::experiment {

// A range is worked out on demand, so the size of an experiment is known before anything is expanded.
struct Sweep {
  size_t size = 1;
  std::function<Value(size_t index)> at;
  bool is_bare = false;  // written as one value, not as a list or a range
  size_t table_entries = 0;
  std::function<void()> require_single = {};  // of a nested code, which knows where in it the sweep is
};

// Every value is of the parameter's kind and in its range, and no two are equal.
Sweep read_sweep(const Parameter& parameter, Json& json, const std::string& place, const std::filesystem::path& folder);

}  // namespace fecsim::experiment
