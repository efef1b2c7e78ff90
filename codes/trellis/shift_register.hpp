// A convolutional encoder as its decoders see it.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "codes/core/word.hpp"

namespace fecsim {

// A branch is the register with its newest bit on top. It leaves the state in its lower bits, and enters the state in
// its upper ones.
class ShiftRegister {
 public:
  // The bits of a branch, one a stream, as those of an earlier label and one more. Label 0 has none.
  struct Label {
    uint32_t bits;
    uint32_t parent;
    uint32_t stream;
  };

  // The message bit is the sum of the bits under `feedback`, whose highest bit is the newest.
  ShiftRegister(std::vector<uint32_t> generators, uint32_t feedback);

  const std::vector<uint32_t>& generators() const { return generators_; }
  uint32_t feedback() const { return feedback_; }
  size_t memory() const { return std::bit_width(feedback_) - 1; }
  size_t states() const { return size_t{1} << memory(); }
  size_t outputs() const { return generators_.size(); }
  // The message has a stream of its own, after the outputs, unless it is one of them.
  size_t message_stream() const { return message_stream_; }
  size_t streams() const { return std::max(outputs(), message_stream_ + 1); }

  const std::vector<Label>& labels() const { return labels_; }
  const std::vector<uint32_t>& label_of_branch() const { return label_of_branch_; }
  // For each state, the branch out of it that a message bit of 0 takes.
  const std::vector<uint32_t>& branch_of_zero() const { return branch_of_zero_; }
  uint32_t bits_of(size_t branch) const { return labels_[label_of_branch_[branch]].bits; }

 private:
  std::vector<uint32_t> generators_;
  uint32_t feedback_;
  size_t message_stream_;
  std::vector<Label> labels_;
  std::vector<uint32_t> label_of_branch_;
  std::vector<uint32_t> branch_of_zero_;
};

enum class Termination { zero, tail_biting, none };

// One encoder's part in a word of n bits.
struct Walk {
  ShiftRegister encoder;
  Termination termination;
  Positions reading;  // the message bit of each step before the tail
  Positions places;   // step by step, where each output is sent, or n

  size_t k() const { return reading.size(); }
  size_t steps() const { return k() + (termination == Termination::zero ? encoder.memory() : 0); }
};

}  // namespace fecsim
