// The decoder that corrects nothing. A word is a codeword if encoding its message gives it back.
#include "codes/core/family.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/named.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

class Detector : public InPlaceDecoder {
 public:
  explicit Detector(const Code& code)
      : InPlaceDecoder(code.shape(), {Guarantee::up_to(1, Guarantee::Beyond::fails)}), code_(code) {}

  void decode_batch(const Batch& words, Rows failed) const override {
    const Shape& shape = code_.shape();
    Scratch scratch;
    const Batch messages = scratch.batch(shape.k, shape.message_width());
    const Batch again = scratch.batch(shape.n, words.width);
    code_.read_messages(words, messages);
    code_.encode_batch(messages, again);
    xor_rows(again.bits, words.bits, again.bits);
    failed[0] = or_all(again.bits) | or_all(words.erased);
  }

 private:
  const Code& code_;
};

}  // namespace

std::unique_ptr<Decoder> detecting_decoder(const Code& code) {
  if (code.shape().words_per_trial > 1) {
    refuse(R"("detect" cannot tell which of a trial's {} words is wrong; use the decoder "{}")",
           code.shape().words_per_trial, code.default_decoder());
  }
  return std::make_unique<Detector>(code);
}

DecoderFamily detect_family() {
  return {
      {.name = "detect", .summary = "Fails on anything but a codeword.", .parameters = {}, .example = R"("detect")"},
      [](const Code& code, Arguments&) { return detecting_decoder(code); },
      /*needs_no_structure=*/true};
}

}  // namespace fecsim
