// All that a run must keep in order to carry on later.
#pragma once

#include <string>
#include <vector>

#include "sim/estimate/tally.hpp"

namespace fecsim {

struct PointState {
  Tally tally;
  uint64_t stream_position = 0;  // trials drawn from the current streams; fewer than the tally's after new streams
  double seconds = 0;
  // Empty while the point is unfinished. Else the key of the stop rule that ended it, "no_errors_possible",
  // "skipped" (by until_wer), or "exact" where nothing is simulated.
  std::string stop_reason;
};

// By curve and point, as in the plan.
using RunState = std::vector<std::vector<PointState>>;

}  // namespace fecsim
