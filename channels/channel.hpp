// What the rest of the program knows about a channel.
#pragma once

#include "channels/capacity.hpp"
#include "channels/noise_law.hpp"
#include "channels/random_stream.hpp"
#include "codes/core/arguments.hpp"
#include "codes/core/decoder.hpp"

namespace fecsim {

using detail::kEndlessTrials;

// For a channel that places its harm within a whole trial: refuses a code whose trials end when the receiver says so.
void require_known_length(const Link& link, const Arguments& arguments);

// Erases each symbol that has a bit in `hits`. That is overwritten.
void erase_bits(Rows hits, const Batch& words);

}  // namespace fecsim
