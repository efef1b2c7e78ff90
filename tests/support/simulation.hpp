// Running one code over one channel.
#pragma once

#include <fmt/format.h>

#include "sim/engine/run.hpp"
#include "sim/experiment/experiment.hpp"

namespace fecsim {

inline Plan plan_of(std::string_view codes, std::string_view channels, std::string_view stop,
                    std::string_view more = R"("seed": 1)") {
  return parse_experiment(
      fmt::format(R"({{"codes": [{}], "channels": [{}], "stop": {{{}}}, {}}})", codes, channels, stop, more));
}

inline Tally simulate(std::string_view code, std::string_view channel, uint64_t words) {
  return run_plan(plan_of(code, channel, fmt::format(R"("max_words": {})", words)), 1)[0][0].tally;
}

}  // namespace fecsim
