// Channels that may repeat a recording, and so hold only so many different trials.
#pragma once

#include "channels/channel.hpp"

namespace fecsim {

inline constexpr uint64_t kEndlessTrials = UINT64_MAX;

class Replay : public Channel {
 public:
  // The whole trials in one pass, and at least 1; kEndlessTrials if nothing is replayed.
  virtual uint64_t distinct_trials() const = 0;
  bool has_independent_trials() const final { return distinct_trials() == kEndlessTrials; }
};

// The most trials on which an interval may rest.
inline uint64_t distinct_trials_of(const Channel& channel) {
  const auto* replay = dynamic_cast<const Replay*>(&channel);
  return replay ? replay->distinct_trials() : kEndlessTrials;
}

}  // namespace fecsim
