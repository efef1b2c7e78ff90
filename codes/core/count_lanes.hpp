// Counting the work of many words at once.
#pragma once

#include "fecsim/parts/decoder.hpp"

namespace fecsim {

// `Output::count` of one value for each of `lanes`, at the price of one call.
void count_lanes(const Output& output, std::string_view name, const Row& lanes, uint64_t value);

}  // namespace fecsim
