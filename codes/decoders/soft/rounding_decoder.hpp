// A decoder whose first step is to round LLRs to integers.
#pragma once

#include "codes/core/decoder.hpp"
#include "codes/decoders/soft/fixed_point.hpp"
#include "codes/decoders/soft/values.hpp"
#include "codes/simd/rounding.hpp"

namespace fecsim {

// A channel may take that step for it as the noise is drawn, and then never writes the floats.
class RoundingDecoder : public BatchDecoder {
 public:
  using BatchDecoder::BatchDecoder;

  virtual Rounding rounding() const = 0;
  // Asked only of a fixed-point model.
  virtual Wiring wiring() const { return {}; }
  // If the LLRs are already rounded, `words` has only their signs, and the output asks only for messages and failures.
  virtual void decode_llrs(const Code& code, const Batch& words, const QueuedValues& llrs,
                           const Output& output) const = 0;

  void decode_messages(const Code& code, const Batch& words, const Output& output) const final {
    Scratch scratch;
    decode_llrs(code, words, SoftValues(llrs_of(words, traits_.value_of_a_sign, scratch)), output);
  }
};

}  // namespace fecsim
