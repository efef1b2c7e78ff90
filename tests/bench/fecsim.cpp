// This simulator, driven as `fecsim run` drives it, but with no results file.
#include <fmt/format.h>

#include "sim/engine/run.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/bench/contenders.hpp"

namespace fecsim::bench {

std::string Work::experiment(const std::string& stop) const {
  return fmt::format(R"({{"codes": [{}], "channels": [{}], "stop": {{{}}}}})", code, channel, stop);
}

Work on_awgn(const std::string& code, const std::string& decoder, double ebn0_db) {
  return {fmt::format(R"({{{}, "decoder": {}}})", code, decoder),
          fmt::format(R"({{"type": "awgn", "ebn0_db": {}}})", ebn0_db)};
}

Chain fecsim_chain(const Work& work, int threads) {
  return [=](double seconds, uint32_t seed) {
    const std::string experiment = work.experiment(fmt::format(R"("max_seconds": {})", seconds));
    const Plan plan = parse_experiment(experiment, {}, {.seed = seed});
    const Tally tally = run_plan(plan, threads).front().front().tally;
    return Sample{.words = tally.trials * plan.curves.front().codec.code->shape().words_per_trial,
                  .errors = tally.word_errors.sum};
  };
}

}  // namespace fecsim::bench
