// The decoder `staged` of a concatenation, for those who run its inner stage alone.
#pragma once

#include "codes/combine/concatenation.hpp"

namespace fecsim {

class InnerStage {
 public:
  virtual ~InnerStage() = default;

  virtual const Concatenation& parts() const = 0;
  virtual const Decoder& inner_decoder() const = 0;
  // Decodes any number of blocks, from the first on. The result has a row for each of some equal pieces of their
  // messages, which is set where the outer decoder is to get erasures. It is empty if there are none.
  virtual Rows decode_blocks(const Batch& words, const Output& output, Scratch& scratch) const = 0;
};

}  // namespace fecsim
