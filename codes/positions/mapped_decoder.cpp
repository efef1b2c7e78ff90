#include "codes/positions/mapped_decoder.hpp"

#include "codes/analysis/probing.hpp"
#include "codes/core/error.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/core/wrapping_decoder.hpp"
#include "codes/decoders/soft/values.hpp"
#include "codes/positions/position_map.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// The positions that are not sent use up part of the guarantee. A vote that goes wrong has cost the channel no less
// than one copy would.
Guarantee what_is_left(const Guarantee& whole, size_t unsent) {
  Guarantee left = Guarantee::up_to(whole.d - std::min(unsent, whole.d), Guarantee::Beyond::unknown);
  left.t = std::min(left.t, whole.t);
  return left;
}

class MappedDecoder : public WrappingDecoder {
 public:
  MappedDecoder(const Code& code, std::shared_ptr<const Decoder> of_mother)
      : WrappingDecoder(code, std::move(of_mother)),
        mother_(code.wrapper()->inner()),
        map_(*code.wrapper()->positions()),
        only_reorders_(code.wrapper()->only_reorders()) {
    const bool has_mothers_messages = code.wrapper()->as_sent() == nullptr;
    passes_messages_on_ = has_mothers_messages && (traits_.keeps_estimates || only_reorders_);
    traits_.state_rows *= map_.words();
    traits_.gives_flags &= passes_messages_on_;
    traits_.working_bytes = working_bytes(mother_.shape(), inner(), false) +
                            bytes_of_values(mother_.shape(), traits_.input != Input::signs);
    if (!only_reorders_) {
      traits_.guarantee = what_is_left(guarantee(), map_.unsent().size());
      traits_.sees_only_errors = false;
    }
    if (!has_mothers_messages) traits_.constituents.clear();
    for (detail::Constituent& constituent : traits_.constituents) {
      constituent = [this, of_mother = constituent](const Batch& words, SoftValues priors, SoftValues extrinsic) {
        const size_t k = priors.size() / map_.words();
        for (size_t word = 0; word < map_.words(); ++word) {
          Scratch scratch;
          of_mother(map_.restore(words, word, scratch), priors.subspan(word * k, k), extrinsic.subspan(word * k, k));
        }
      };
    }
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    Scratch scratch;
    // Only a soft value can say that a symbol is certain.
    Batch received = words;
    if (!map_.known().empty() && traits_.value_of_a_sign > 0)
      received.soft = values_of(words, traits_.value_of_a_sign, scratch);
    if (map_.ignores_symbols()) std::ranges::fill(output.extrinsic, PerLane<float>{});
    if (passes_messages_on_) {
      for (size_t word = 0; word < map_.words(); ++word) decode_word(received, word, output);
      return;
    }

    Output own = output;
    own.messages = scratch.batch(mother_.shape().trial_message_length(), mother_.shape().message_width());
    own.words = scratch.copy_of(words.bits);
    decode_word(received, 0, own);
    copy_lanes(traits_.keeps_estimates ? Row::filled(true) : ~output.failed[0], own.words, words.bits);
    code.read_messages(words, output.messages);
    deliver_messages(code, output);
    if (!output.words.empty()) copy_lanes(output.failed[0], words.bits, output.words);
  }

  bool survives(const Damage& damage) const override {
    return only_reorders_ ? inner().survives(map_.share_of(damage)) : Decoder::survives(damage);
  }

 private:
  void decode_word(const Batch& received, size_t word, const Output& output) const {
    check_for_stop();
    Scratch scratch;
    const Batch restored = map_.restore(received, word, scratch);
    const Batch estimate = scratch.batch(output.words.empty() ? 0 : map_.length(), received.width);
    Output part = output.share(word, map_.words());
    part.words = estimate.bits;
    part.extrinsic = scratch.array<PerLane<float>>(output.extrinsic.empty() ? 0 : restored.bits.size());
    inner().decode_messages(mother_, restored, part);
    map_.send_extrinsic(part.extrinsic, word, received, output.extrinsic);
    if (output.words.empty()) return;
    map_.send(estimate, word, {.bits = output.words, .width = received.width});
    if (!traits_.can_fail) return;
    for (const size_t position : map_.known()) part.failed[0] |= or_all(estimate.symbol(position));
  }

  const Code& mother_;
  const PositionMap& map_;
  bool only_reorders_;
  bool passes_messages_on_;  // or else they are read from the word
};

bool loses_every_clean_word(const Code& code, const Decoder& decoder) {
  const Shape& shape = code.shape();
  Scratch scratch;
  SplitMix random(0);
  const Batch sent = random_messages(shape, random, scratch);
  const Batch words = scratch.batch(shape.trial_length(), shape.width());
  const Output output{scratch.batch_like(sent, sent.length()), scratch.rows(shape.words_per_trial), Row::first(16)};
  code.encode_batch(sent, words);
  decoder.decode_messages(code, words, output);
  xor_rows(sent.bits, output.messages.bits, sent.bits);
  return !(output.wanted & ~or_all(sent.bits) & ~or_all(output.failed)).any();
}

}  // namespace

std::unique_ptr<Decoder> mapped_decoder(const Code& code, std::shared_ptr<const Decoder> of_mother) {
  const Traits& traits = of_mother->traits();
  const size_t unsent = code.wrapper()->positions()->unsent().size();
  const size_t most = std::max<size_t>(traits.guarantee.d, 1) - 1;
  const bool fills_any = traits.keeps_estimates || traits.guarantee.beyond == Guarantee::Beyond::nearest ||
                         traits.guarantee.beyond == Guarantee::Beyond::solves;
  const bool takes_values = traits.input != Input::signs;
  auto decoder = std::make_unique<MappedDecoder>(code, std::move(of_mother));
  // A search among soft values may fill in more than it is sure to.
  if (unsent > most && !fills_any && (!takes_values || loses_every_clean_word(code, *decoder))) {
    refuse(R"({} positions are not sent, and this decoder fills in at most {}; send more, or use "erasure" or "ml")",
           unsent, most);
  }
  return decoder;
}

}  // namespace fecsim
