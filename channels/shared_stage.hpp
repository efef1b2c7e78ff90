// A stage that the points of a curve share, so that a long trace is unpacked and held only once.
#pragma once

#include "channels/channel.hpp"

namespace fecsim {

class SharedStage : public Stage::Source {
 public:
  // What `make` gives, kept for as long as the link stays the same.
  virtual std::shared_ptr<const Channel> shared(const Link& link) const = 0;
};

inline std::shared_ptr<const Channel> channel_of(const Stage& stage, const Link& link) {
  const auto* source = dynamic_cast<const SharedStage*>(&stage.source());
  return source ? source->shared(link) : stage.source().make(link);
}

}  // namespace fecsim
