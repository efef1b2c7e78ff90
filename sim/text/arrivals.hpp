// From the sequence numbers of the packets that arrived to a pattern of losses.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace fecsim::text {

struct Arrivals {
  std::string marks;     // from the first packet to the last: 0 if it arrived, and ? if not
  uint64_t modulus = 0;  // at which the numbers wrap round, if they do
  size_t repeats = 0;
};

// They may be out of order or repeated, and wrap round at a power of two. Refuses what is not one run of one counter.
Arrivals arrivals_of(std::vector<int64_t> numbers);

}  // namespace fecsim::text
