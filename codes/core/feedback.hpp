// The way back from a receiver to its sender.
#pragma once

#include "fecsim/parts/decoder.hpp"

namespace fecsim {

class detail::Feedback {
 public:
  // Given a transmission, counted from 0, it makes sure that that has arrived.
  using Sender = std::function<void(size_t transmission)>;

  // With no sender, all have.
  explicit Feedback(Sender sender = {}) : sender_(std::move(sender)) {}

  // They are asked for in order.
  void ask_for(size_t transmission, const Row& lanes) {
    if (sender_) sender_(transmission);
    if (transmission > 0) retransmitted_.push_back(lanes);
  }

  // For each transmission after the first, the lanes that asked for it.
  ConstRows retransmitted() const { return retransmitted_; }

 private:
  Sender sender_;
  std::vector<Row> retransmitted_;
};

using detail::Feedback;
using detail::Transmissions;

}  // namespace fecsim
