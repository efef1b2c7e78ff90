// A decoder that is written once, for a batch of words.
#pragma once

#include "codes/core/decoder.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {

class InPlaceDecoder : public Decoder {
 public:
  InPlaceDecoder(const Shape& shape, Traits traits) : Decoder(std::move(traits)), shape_(shape) {}

  void decode_batch(const Batch& words, Rows failed) const override = 0;

  std::optional<Word> decode(const Received& received) const final {
    Scratch scratch;
    const Batch words = scratch.batch_of(received, shape_.width());
    const Rows failed = scratch.rows(shape_.words_per_trial);
    decode_batch(words, failed);
    return or_all(failed)[0] ? std::nullopt : std::optional(words.word(0));
  }

 private:
  Shape shape_;
};

}  // namespace fecsim
