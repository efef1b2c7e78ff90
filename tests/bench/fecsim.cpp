// This simulator, driven as `fecsim run` drives it, but with no results file.
#include <fmt/format.h>

#include "sim/engine/run.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/bench/contenders.hpp"

namespace fecsim::bench {

namespace {

Sample sample_of(const Work& work, const std::string& stop, uint32_t seed, Measure errors) {
  const Plan plan = parse_experiment(work.experiment(stop), {}, {.seed = seed});
  const auto start = Clock::now();
  const Tally tally = run_plan(plan, 1).front().front().tally;
  return {.words = tally.trials * plan.curves.front().codec.code->shape().words_per_trial,
          .errors = tally[errors].sum,
          .seconds = seconds_since(start)};
}

}  // namespace

// A batch that the clock cuts short is not counted, so slow work is given whole batches in place of a time.
Chain fecsim_chain(const Work& work, bool counts_messages) {
  return [work, errors = counts_messages ? kMessageErrors : kWordErrors, speed = 0.0](double seconds,
                                                                                      uint32_t seed) mutable {
    const std::string by_clock = fmt::format(R"("max_seconds": {})", seconds);
    if (speed == 0) {
      const Sample trial = sample_of(work, by_clock, seed, errors);
      speed = static_cast<double>(trial.words) / trial.seconds;
    }
    const auto batches = static_cast<size_t>(speed * seconds / kLanes) + 1;
    return sample_of(work, batches < 100 ? fmt::format(R"("max_words": {})", batches * kLanes) : by_clock, seed,
                     errors);
  };
}

}  // namespace fecsim::bench
