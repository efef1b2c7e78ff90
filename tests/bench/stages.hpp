// Where the time of the chain goes.
#pragma once

#include <array>

#include "tests/bench/contenders.hpp"

namespace fecsim::bench {

inline constexpr std::array kStages{"message", "encode", "channel", "decode", "count"};

// Nanoseconds a word, on one thread.
std::array<double, kStages.size()> time_by_stage(const Work& work);

// The share of a one-thread run, results file included, that no other thread could help with.
double serial_share(const std::string& experiment);

}  // namespace fecsim::bench
