// The chain of one batch: message, encode, channel, decode.
#pragma once

#include "codes/core/scratch.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

void draw_messages(const Code& code, RandomStream& random, const Batch& messages);

// Every batch has its own stream, so batches can be run in any order, and run again.
class Chain {
 public:
  Chain(const Codec& codec, const Point& point, uint64_t seed, Scratch& scratch);

  // Fills `sent`, and leaves in `words` what the channel delivers.
  void send(uint64_t batch) const;
  // Fills `failed` and `delivered`, and may overwrite `words`.
  void decode() const;

  Batch sent;
  Batch delivered;
  Batch words;
  Rows failed;

 private:
  const Codec& codec_;
  const Point& point_;
  uint64_t seed_;
};

// The lanes of `batch` that hold trials `first` to `end` - 1. Trial i is lane i % 512 of batch i / 512.
Row lanes_between(uint64_t batch, uint64_t first, uint64_t end);

}  // namespace fecsim
