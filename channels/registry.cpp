#include "channels/registry.hpp"

// One line a channel, in the order of `fecsim list`. Its file defines NAME_family().
#define FECSIM_CHANNELS(X) \
  X(bsc)                   \
  X(bec)                   \
  X(gilbert_elliott)       \
  X(burst)                 \
  X(markov)                \
  X(trace)                 \
  X(z)                     \
  X(dmc)                   \
  X(cascade)               \
  X(awgn)                  \
  X(fading)                \
  X(isi)                   \
  X(dfe)                   \
  X(qsc)                   \
  X(qec)                   \
  X(error_erasure)         \
  X(fixed_weight)          \
  X(typing)                \
  X(arithmetic)

namespace fecsim {

#define FECSIM_DECLARE(name) ChannelFamily name##_family();
FECSIM_CHANNELS(FECSIM_DECLARE)

std::vector<ChannelFamily>& channel_families() {
#define FECSIM_CALL(name) name##_family(),
  static std::vector<ChannelFamily> families{FECSIM_CHANNELS(FECSIM_CALL)};
  return families;
}

}  // namespace fecsim
