#include "codes/positions/mapped_code.hpp"

#include "codes/algebra/shifted_code.hpp"
#include "codes/analysis/probing.hpp"
#include "codes/analysis/structure.hpp"
#include "codes/core/decoder.hpp"
#include "codes/core/error.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/core/wrapping_decoder.hpp"
#include "codes/decoders/burst.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/soft/message_beliefs.hpp"
#include "codes/decoders/soft/values.hpp"
#include "codes/graph/field_code.hpp"
#include "codes/positions/mother.hpp"
#include "codes/positions/position_map.hpp"
#include "codes/positions/refill.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

class MappedDecoder : public WrappingDecoder {
 public:
  MappedDecoder(const Code& code, std::shared_ptr<const Decoder> of_mother)
      : WrappingDecoder(code, of_mother),
        mother_(code.wrapper()->inner()),
        of_mother_(with_message_beliefs(mother_, std::move(of_mother))),
        map_(*code.wrapper()->positions()),
        only_reorders_(code.wrapper()->only_reorders()) {
    const bool has_mothers_messages = code.wrapper()->as_sent() == nullptr;
    passes_messages_on_ = has_mothers_messages && (traits_.keeps_estimates || only_reorders_);
    traits_.state_rows *= map_.words();
    traits_.gives_flags &= passes_messages_on_;
    traits_.is_fixed_point &= map_.words() == 1;
    traits_.working_bytes = working_bytes(mother_.shape(), inner(), false) +
                            bytes_of_values(mother_.shape(), traits_.input != Input::signs);
    if (!only_reorders_) {
      traits_.guarantee = what_is_left(guarantee(), map_.unsent().size());
      traits_.sees_only_errors = false;
    }
    traits_.gives_message_llrs = of_mother_->traits().gives_message_llrs;
    if (traits_.gives_message_llrs && !passes_messages_on_) {
      message_places_ = message_within_mother(code);
      traits_.gives_message_llrs = !message_places_.empty();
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
    own.message_priors = scratch.array<PerLane<float>>(output.message_priors.empty() ? 0 : own.messages.bits.size());
    own.message_llrs = scratch.array<PerLane<float>>(output.message_llrs.empty() ? 0 : own.messages.bits.size());
    std::ranges::fill(own.message_priors, PerLane<float>{});
    for (size_t i = 0; i < output.message_priors.size(); ++i)
      own.message_priors[message_places_[i]] = output.message_priors[i];
    decode_word(received, 0, own);
    for (size_t i = 0; i < output.message_llrs.size(); ++i)
      output.message_llrs[i] = own.message_llrs[message_places_[i]];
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
    part.recorder = output.recorder;
    part.extrinsic = scratch.array<PerLane<float>>(output.extrinsic.empty() ? 0 : restored.bits.size());
    of_mother_->decode_messages(mother_, restored, part);
    map_.send_extrinsic(part.extrinsic, word, received, output.extrinsic);
    if (output.words.empty()) return;
    map_.send(estimate, word, {.bits = output.words, .width = received.width});
    if (!traits_.can_fail) return;
    for (const size_t position : map_.known()) part.failed[0] |= or_all(estimate.symbol(position));
  }

  const Code& mother_;
  std::shared_ptr<const Decoder> of_mother_;
  const PositionMap& map_;
  bool only_reorders_;
  bool passes_messages_on_;   // or else they are read from the word
  Positions message_places_;  // and then lie here in the mother's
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

// A map hides that from the guarantee.
bool solves_for_erasures(const Decoder& decoder) {
  const Decoder* inner = decoder.traits().inner;
  return decoder.guarantee().beyond == Guarantee::Beyond::solves || (inner != nullptr && solves_for_erasures(*inner));
}

// `code` is a wrapper with a map, and `of_mother` a decoder of the code inside. The result refers to the code.
std::unique_ptr<Decoder> mapped_decoder(const Code& code, std::shared_ptr<const Decoder> of_mother) {
  of_mother = trapping_around(code.wrapper()->positions()->unsent(), std::move(of_mother));
  const Traits& traits = of_mother->traits();
  const size_t unsent = code.wrapper()->positions()->unsent().size();
  const size_t most = std::max<size_t>(traits.guarantee.d, 1) - 1;
  const bool fills_any = fills_any_erasures(*of_mother);
  const bool takes_values = traits.input != Input::signs;
  auto decoder = std::make_unique<MappedDecoder>(code, std::move(of_mother));
  // A search among soft values may fill in more than it is sure to.
  if (unsent > most && !fills_any && (!takes_values || loses_every_clean_word(code, *decoder))) {
    refuse(R"({} positions are not sent, and this decoder fills in at most {}; send more, or use "erasure" or "ml")",
           unsent, most);
  }
  return decoder;
}

class MappedCode : public Code, public Wrapper {
 public:
  MappedCode(const Shape& shape, const Distance& distance, std::shared_ptr<const Code> mother, PositionMap map)
      : Code(shape, distance), mother_(std::move(mother)), map_(std::move(map)) {
    set_on_a_graph(mother_->is_on_a_graph());
  }

  const Wrapper* wrapper() const override { return this; }
  const Code& inner() const override { return *mother_; }
  const PositionMap* positions() const override { return &map_; }
  std::unique_ptr<Decoder> around(std::shared_ptr<const Decoder> of_inner) const override {
    return mapped_decoder(*this, std::move(of_inner));
  }

 protected:
  std::shared_ptr<const Code> mother_;
  PositionMap map_;
};

Shape shape_sent(Shape shape, const PositionMap& map) {
  if (!map.only_reorders()) shape.n = map.sent().size();
  shape.words_per_trial *= map.words();
  shape.trial_symbols *= map.words();
  return shape;
}

// The words that are sent of a small linear code, with its messages. Null for any other.
std::unique_ptr<Code> dense_twin(const Code& mother, const PositionMap& map) {
  constexpr size_t kMostEntries = size_t{1} << 22;
  const size_t k = mother.shape().k;
  const bool is_large = k * map.sent().size() > (map.unsent().empty() ? kMostEntries : Matrix::kMaxEntries);
  const bool is_sparse = as_sparse(mother) != nullptr || as_field_code(mother) != nullptr;
  const LinearCode* linear = is_large || is_sparse ? nullptr : linear_part(mother);
  if (linear == nullptr) return nullptr;
  Matrix generator(k, map.sent().size());
  for (size_t i = 0; i < k; ++i) std::ranges::copy(pick(generator_row(*linear, i), map.sent()), generator[i].begin());
  std::unique_ptr<LinearCode> twin;
  try {
    twin = code_from_generator(linear->field(), generator);
  } catch (const DependentRows&) {
    refuse_as_ambiguous();
  }
  Word shift = pick(mother.encode(Word(k)), map.sent());
  if (weight(shift) == 0) return twin;
  return std::make_unique<ShiftedCode>(std::move(twin), std::move(shift), mother.default_decoder());
}

// It has the messages of the mother, and reads them through a dense twin or else through the mother.
class SentCode : public MappedCode {
 public:
  SentCode(const Shape& shape, const std::shared_ptr<const Code>& mother, const PositionMap& map,
           const Distance& distance, std::unique_ptr<Code> twin = {}, Refill refill = {})
      : MappedCode(shape_sent(shape, map), distance, mother, map), twin_(std::move(twin)), refill_(std::move(refill)) {}

  Word encode(WordView message) const override { return encode_in_a_batch(*this, message); }
  Word message_of(WordView word) const override { return read_in_a_batch(*this, word); }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    const size_t k = mother_->shape().trial_message_length();
    Scratch scratch;
    const Batch mother = scratch.batch(map_.length(), words.width);
    for (size_t i = 0; i < map_.words(); ++i) {
      mother_->encode_batch(messages.slice(i * k, k), mother);
      map_.send(mother, i, words);
    }
  }

  void read_messages(const Batch& words, const Batch& messages) const override {
    if (twin_) return twin_->read_messages(words, messages);
    const size_t k = mother_->shape().trial_message_length();
    for (size_t i = 0; i < map_.words(); ++i) {
      Scratch scratch;
      const Batch mother = map_.first_copies(words, i, scratch);
      if (refill_) refill_(mother);
      mother_->read_messages(mother, messages.slice(i * k, k));
    }
  }

  const Code& unshifted() const override {
    return twin_ && &twin_->unshifted() != twin_.get() ? twin_->unshifted() : *this;
  }
  const Code& dense_form() const override {
    if (twin_) return *twin_;
    if (const SparseFieldCode* over_field = map_.words() == 1 ? as_field_code(*mother_) : nullptr)
      return dense_.of(*this, &over_field->checks().field);
    return as_sparse(*mother_) != nullptr && map_.words() == 1 ? dense_.of(*this) : *this;
  }

  bool only_reorders() const override { return map_.only_reorders() && !twin_; }
  std::string default_decoder() const override { return mother_->default_decoder(); }
  std::unique_ptr<Decoder> own_bounded_decoder() const override {
    return only_reorders() ? around(bounded_decoder(*mother_)) : nullptr;
  }

 private:
  std::unique_ptr<Code> twin_;
  Refill refill_;
  LazyDenseForm dense_;
};

// It is another code in all but the decoders that it takes.
class CodeWithMother : public MappedCode {
 public:
  CodeWithMother(std::unique_ptr<const Code> own, std::shared_ptr<const Code> mother, PositionMap map)
      : MappedCode(own->shape(), own->distance(), std::move(mother), std::move(map)), own_(std::move(own)) {}

  const Code* as_sent() const override { return own_.get(); }

  Word encode(WordView message) const override { return own_->encode(message); }
  Word message_of(WordView word) const override { return own_->message_of(word); }
  void encode_batch(const Batch& messages, const Batch& words) const override { own_->encode_batch(messages, words); }
  void read_messages(const Batch& words, const Batch& messages) const override { own_->read_messages(words, messages); }
  std::vector<Fact> facts() const override { return own_->facts(); }
  const Code& unshifted() const override { return &own_->unshifted() != own_.get() ? own_->unshifted() : *this; }
  const Code& dense_form() const override { return own_->dense_form(); }
  std::string default_decoder() const override { return own_->default_decoder(); }
  std::unique_ptr<Decoder> own_bounded_decoder() const override { return own_->own_bounded_decoder(); }
  std::unique_ptr<Decoder> own_nearest_decoder() const override { return own_->own_nearest_decoder(); }

 private:
  std::unique_ptr<const Code> own_;
};

}  // namespace

const Decoder* decoder_of_mother(const Code& code, const Decoder& decoder) {
  if (code.wrapper() == nullptr) return &decoder;
  const bool is_mapped = dynamic_cast<const MappedDecoder*>(&decoder) != nullptr;
  return is_mapped ? decoder_of_mother(code.wrapper()->inner(), *decoder.traits().inner) : nullptr;
}

// A vote that goes wrong has cost the channel no less than one copy would.
Guarantee what_is_left(const Guarantee& whole, size_t unsent) {
  Guarantee left = Guarantee::up_to(whole.d - std::min(unsent, whole.d), Guarantee::Beyond::unknown);
  left.t = std::min(left.t, whole.t);
  return left;
}

bool fills_any_erasures(const Decoder& decoder) {
  return decoder.traits().keeps_estimates || decoder.guarantee().beyond == Guarantee::Beyond::nearest ||
         solves_for_erasures(decoder);
}

std::unique_ptr<Code> rate_matched_code(const std::shared_ptr<const Code>& mother, Positions sent,
                                        bool may_be_ambiguous) {
  const PositionMap map(std::move(sent), mother->shape().n);
  const size_t d = mother->distance().at_least();
  const Distance distance{.proven = d - std::min(map.unsent().size(), d - 1)};
  std::unique_ptr<Code> twin = map.is_identity() ? nullptr : dense_twin(*mother, map);
  Refill refill = twin ? Refill() : refill_for(*mother, map.unsent(), may_be_ambiguous);
  return std::make_unique<SentCode>(mother->shape(), mother, map, distance, std::move(twin), std::move(refill));
}

std::unique_ptr<Code> interleaved_code(const std::shared_ptr<const Code>& mother, Positions order, size_t depth) {
  const PositionMap map(std::move(order), mother->shape().trial_length(), {}, depth);
  return std::make_unique<SentCode>(mother->shape(), mother, map, mother->distance());
}

std::unique_ptr<Code> modulated_code(const std::shared_ptr<const Code>& mother, Positions order,
                                     detail::Modulation modulation) {
  Shape shape = mother->shape();
  shape.modulation = std::make_shared<detail::Modulation>(std::move(modulation));
  return std::make_unique<SentCode>(shape, mother, PositionMap(std::move(order), shape.n), mother->distance());
}

std::unique_ptr<Code> with_mother(std::unique_ptr<const Code> as_sent, std::shared_ptr<const Code> mother,
                                  PositionMap positions) {
  return std::make_unique<CodeWithMother>(std::move(as_sent), std::move(mother), std::move(positions));
}

}  // namespace fecsim
