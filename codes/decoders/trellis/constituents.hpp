// What an EXIT chart needs of a decoder on trellises.
#pragma once

#include "codes/core/batch.hpp"
#include "codes/core/kernels/soft.hpp"

namespace fecsim {

class Constituents {
 public:
  virtual ~Constituents() = default;
  virtual size_t count() const = 0;
  // What one of them, given the word's LLRs and `priors` on the message, passes on about each message bit.
  virtual void pass_on(size_t index, const Batch& words, SoftValues priors, SoftValues extrinsic) const = 0;
};

}  // namespace fecsim
