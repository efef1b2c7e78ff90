// This simulator, driven as `fecsim run` drives it, but with no results file.
#include <fmt/format.h>

#include "sim/engine/run.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/bench/contenders.hpp"

namespace fecsim::bench {

Chain fecsim_chain(const Work& work) {
  return [=](double seconds, uint32_t seed) {
    const std::string experiment = work.experiment(fmt::format(R"("max_seconds": {})", seconds));
    const Plan plan = parse_experiment(experiment, {}, {.seed = seed});
    const auto start = Clock::now();
    const Tally tally = run_plan(plan, 1).front().front().tally;
    return Sample{.words = tally.trials * plan.curves.front().codec.code->shape().words_per_trial,
                  .errors = tally.word_errors.sum,
                  .seconds = seconds_since(start)};
  };
}

}  // namespace fecsim::bench
