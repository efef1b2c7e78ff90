// Bits to messages over any alphabet, and back.
#pragma once

#include "codes/core/code.hpp"
#include "sim/transmit/bits.hpp"

namespace fecsim::transmit {

// A few symbols of one word at a time are the digits of a number, which holds as many bits as always fit.
// Lane i of a batch holds the trial after that of lane i - 1, and `first` is the first bit of lane 0.
class Packing {
 public:
  explicit Packing(const Code& code);

  size_t bits_per_trial() const { return bits_per_trial_; }

  void pack(const Bytes& bytes, size_t first, const Batch& messages) const;
  void unpack(const Batch& messages, size_t first, Bytes& bytes) const;
  // Marks the bytes that depend on a flagged message symbol.
  void mark(ConstRows flags, size_t first, std::vector<bool>& flagged) const;

 private:
  struct Group {
    size_t first_symbol;
    size_t symbols;
    size_t first_bit;
    size_t bits;
  };

  void avoid_unissued(const Batch& messages) const;

  const Code& code_;
  std::vector<Group> groups_;
  size_t bits_per_trial_ = 0;
};

}  // namespace fecsim::transmit
