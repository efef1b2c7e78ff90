// Every channel that an experiment can name.
#pragma once

#include "channels/channel.hpp"

namespace fecsim {

const std::vector<ChannelFamily>& channel_families();

}  // namespace fecsim
