// A curve's parameters by name, such as "code.depth". scripts/fecsim/parameters.py has the same rules.
#pragma once

#include "sim/results/format.hpp"

namespace fecsim {

// Every single value in the JSON of its code, decoder and channel. One that is nested has its path, as in
// "code.code.t" or "channel.channels[0].p". The channel's axis, which is a list, has the value NaN.
std::vector<Attribute> parameter_columns(const Group& curve);

}  // namespace fecsim
