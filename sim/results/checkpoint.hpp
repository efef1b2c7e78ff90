// How often a run saves.
#pragma once

#include <algorithm>
#include <optional>

namespace fecsim {

// The seconds of work before the next checkpoint, when the last took `cost`. Saving takes at most a twentieth of the
// time by default, and at most half of it whatever period was `asked` for.
inline double checkpoint_period(std::optional<double> asked, double cost) {
  return asked ? std::max(*asked, cost) : std::max(10.0, 20 * cost);
}

}  // namespace fecsim
