// The values that one parameter takes: a single one, a list or a range.
#pragma once

#include <functional>
#include <memory>

#include "sim/experiment/value.hpp"

namespace fecsim {
struct OpenRange;
}

namespace fecsim::experiment {

// A range is worked out on demand, so the size of an experiment is known before anything is expanded.
struct Sweep {
  size_t size = 1;
  std::function<Value(size_t index)> at;
  bool is_bare = false;  // written as one value, not as a list or a range
  size_t table_entries = 0;
  std::function<void()> require_single = {};   // of a nested code, which knows where in it the sweep is
  std::shared_ptr<const OpenRange> open = {};  // null unless its values are to be found
};

// Every value is of the parameter's kind and in its range, and no two are equal.
Sweep read_sweep(const Parameter& parameter, Json& json, const std::string& place, const std::filesystem::path& folder);

// Rounded to 12 digits, which makes 1e-3 and 16 exact, and hides the last bits, which differ between maths libraries.
double power_of_ten(double exponent);

}  // namespace fecsim::experiment
