// The memory that the real program takes.
#pragma once

#include "tests/bench/contenders.hpp"

namespace fecsim::bench {

// The peak resident size of `fecsim run` over so many words, on every core and the current vector target.
double peak_megabytes(const Work& work, uint64_t words);

}  // namespace fecsim::bench
