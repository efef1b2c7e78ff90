// What the rest of the program knows about a channel.
#pragma once

#include "channels/capacity.hpp"
#include "channels/noise_law.hpp"
#include "channels/random_stream.hpp"
#include "codes/core/arguments.hpp"
#include "codes/core/decoder.hpp"

namespace fecsim {

using detail::kEndlessTrials;

// Erases each symbol that has a bit in `hits`. That is overwritten.
void erase_bits(Rows hits, const Batch& words);

}  // namespace fecsim
