// A memoryless channel, given how many hits it makes: then every placing of them is equally likely, whatever p is.
#pragma once

#include "channels/channel.hpp"

namespace fecsim {

// The hits are on bits or on symbols; on bits they are all errors or all erasures.
std::unique_ptr<Channel> uniform_placings(const Link& link, const FixedHits& hits, bool on_bits);

// The same, but trial i gets the i-th placing. For hits of one kind, on bits or on erased symbols.
std::unique_ptr<Channel> placings_in_order(const Link& link, const FixedHits& hits, bool on_bits);

}  // namespace fecsim
