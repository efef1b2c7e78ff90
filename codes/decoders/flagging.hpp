// Decoders that can say which symbols of a failed word are in doubt.
#pragma once

#include "codes/core/batch.hpp"

namespace fecsim {

// A second base of such a decoder, found by dynamic_cast.
class FlaggingDecoder {
 public:
  virtual ~FlaggingDecoder() = default;

  // As `decode_batch`, but `flags` has one row for each message symbol of a trial. A word fails if it has a flag.
  virtual void decode_with_flags(const Batch& words, Rows flags) const = 0;
};

}  // namespace fecsim
