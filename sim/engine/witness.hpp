// Whether a curve's parts still give the counts that it holds. A part is known only by its name and parameters, so an
// edited one must be caught by what it does.
#pragma once

#include "sim/engine/state.hpp"
#include "sim/engine/workers.hpp"

namespace fecsim {

// Each task is noted in order, just before it is added to `before`, the tally of its point or stratum.
void note_trials(const Task& task, const Tally& before, Witness& witness);

enum class Repeat { same, different, unrepeatable };

// Replays one witness, the best, and then others for as long as that is quick. Throws Stopped on an interrupt.
Repeat replay_witnesses(const Curve& curve, const std::vector<PointState>& points, uint64_t seed);

}  // namespace fecsim
