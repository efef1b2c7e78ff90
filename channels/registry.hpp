// Every channel that an experiment can name. A researcher's program adds its own before it starts.
#pragma once

#include "channels/channel.hpp"

namespace fecsim {

std::vector<ChannelFamily>& channel_families();

}  // namespace fecsim
