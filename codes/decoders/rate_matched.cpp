#include "codes/decoders/rate_matched.hpp"

#include "codes/core/error.hpp"
#include "codes/core/kernels/llrs.hpp"
#include "codes/core/kernels/rows.hpp"
#include "codes/core/wrapping_decoder.hpp"

namespace fecsim {
namespace {

// The positions that are not sent use up part of the guarantee. A vote that goes wrong has cost the channel no less
// than one copy would.
Guarantee what_is_left(const Guarantee& whole, size_t unsent) {
  const size_t d = whole.d - std::min(unsent, whole.d - 1);
  return {.t = std::min(whole.t, (d - 1) / 2), .d = d};
}

class RateMatchedDecoder : public WrappingDecoder, public SoftOutput {
 public:
  RateMatchedDecoder(const Code& whole, const RateMatching& matching, const std::shared_ptr<const Decoder>& decoder)
      : WrappingDecoder(what_is_left(decoder->guarantee(), matching.unsent().size()), decoder),
        whole_(whole),
        matching_(matching) {}

  std::optional<Word> decode(const Received& received) const override {
    Scratch scratch;
    const Batch whole = matching_.restore(scratch.batch_of(received, whole_.shape().width()), scratch);
    const std::optional<Word> word = inner().decode(whole.received(0));
    return word ? std::optional(pick(*word, matching_.sent())) : std::nullopt;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    const Batch whole = matching_.restore(words, scratch);
    const Batch decoded = scratch.batch(words.length(), words.width);
    inner().decode_batch(whole, failed);
    gather(whole, matching_.sent(), decoded);
    copy_lanes(~failed[0], decoded.bits, words.bits);
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    if (!keeps_estimates()) return decode_to_messages(code, *this, OnFailure::received, words, output);
    Scratch scratch;
    inner().decode_messages(whole_, matching_.restore(words, scratch), output);
  }

  // A copy learns from the code, and from the other copies.
  void extrinsic(const Batch& words, std::span<PerLane<float>> llrs) const override {
    Scratch scratch;
    const size_t width = words.width;
    const Batch whole = matching_.restore(words, scratch);
    const std::span<PerLane<float>> from_code = scratch.array<PerLane<float>>(whole.soft.size());
    inner().soft_output()->extrinsic(whole, from_code);
    for (size_t bit = 0; bit < llrs.size(); ++bit) {
      const size_t position = matching_.sent()[bit / width];
      llrs[bit] = from_code[position * width + bit % width];
      for (const uint32_t place : matching_.copies_of(position)) {
        if (place != bit / width) add_values(words.soft[place * width + bit % width], 1, llrs[bit]);
      }
    }
  }

  const SoftOutput* soft_output() const override { return inner().soft_output() != nullptr ? this : nullptr; }
  bool survives(const Damage& damage) const override {
    return matching_.unsent().size() < inner().guarantee().d && Decoder::survives(damage);
  }
  size_t working_bytes(const Shape&, bool soft) const override {
    const Shape& shape = whole_.shape();
    return 2 * bytes_of_bits(shape) + bytes_of_values(shape, soft) + inner().working_bytes(shape, soft);
  }

 private:
  const Code& whole_;
  const RateMatching& matching_;
};

}  // namespace

std::unique_ptr<Decoder> rate_matched_decoder(const Code& whole, const RateMatching& matching,
                                              const std::shared_ptr<const Decoder>& decoder) {
  const Guarantee& guarantee = decoder->guarantee();
  const bool may_fill_more = decoder->keeps_estimates() || decoder->input() != Input::signs ||
                             guarantee.beyond == Guarantee::Beyond::nearest ||
                             guarantee.beyond == Guarantee::Beyond::solves;
  if (!may_fill_more && matching.unsent().size() >= guarantee.d) {
    refuse(R"({} positions are not sent, and this decoder fills in at most {}; send more, or use "erasure" or "ml")",
           matching.unsent().size(), guarantee.d - 1);
  }
  return std::make_unique<RateMatchedDecoder>(whole, matching, decoder);
}

}  // namespace fecsim
