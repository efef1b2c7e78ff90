// Sending some positions of a word several times, and others not at all.
#pragma once

#include "codes/core/matrix.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {

class RateMatching {
 public:
  // `sent` has the positions, below `length`, in the order of sending.
  RateMatching(Positions sent, size_t length);

  const Positions& sent() const { return sent_; }
  const Positions& unsent() const { return unsent_; }
  size_t length() const { return copies_.rows(); }
  // The places at which a position is sent.
  std::span<const uint32_t> copies_of(size_t position) const { return copies_[position]; }

  // The whole words, with 0 for a position that is not sent and the first copy of the others.
  Batch first_copies(const Batch& received, Scratch& scratch) const;
  // The whole words as a decoder should get them. Soft values add up; without them, the copies vote bit by bit. A
  // symbol that is not sent, or whose vote is tied, is erased.
  Batch restore(const Batch& received, Scratch& scratch) const;

 private:
  void vote(const Batch& received, size_t position, const Batch& whole) const;

  Positions sent_;
  Positions unsent_;
  SparseMatrix copies_;
};

}  // namespace fecsim
