// What the built-in channels that hit single bits share.
#pragma once

#include "channels/channel.hpp"
#include "fecsim/parts/bit_channel.hpp"

namespace fecsim {

// Refuses an alphabet whose symbols are no whole number of bits.
void require_bits(const Link& link, BitChannel::Hit hit, const Arguments& arguments);

}  // namespace fecsim
