#include "codes/positions/mapped_code.hpp"

#include "codes/algebra/shifted_code.hpp"
#include "codes/analysis/structure.hpp"
#include "codes/decoders/named.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/positions/mapped_decoder.hpp"
#include "codes/positions/refill.hpp"

namespace fecsim {
namespace {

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
  const LinearCode* linear = is_large || as_sparse(mother) != nullptr ? nullptr : linear_part(mother);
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
  SentCode(const std::shared_ptr<const Code>& mother, const PositionMap& map, const Distance& distance,
           std::unique_ptr<Code> twin = {}, Refill refill = {})
      : MappedCode(shape_sent(mother->shape(), map), distance, mother, map),
        twin_(std::move(twin)),
        refill_(std::move(refill)) {}

  Word encode(WordView message) const override {
    const size_t k = mother_->shape().trial_message_length();
    Word words;
    for (size_t i = 0; i < map_.words(); ++i) append_to(words, mother_->encode(message.subspan(i * k, k)));
    return pick(words, map_.sent());
  }

  Word message_of(WordView word) const override {
    if (!only_reorders()) return twin_ ? twin_->message_of(word) : read_in_a_batch(*this, word);
    Word message;
    for (size_t i = 0; i < map_.words(); ++i) append_to(message, mother_->message_of(pick(word, map_.places_of(i))));
    return message;
  }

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

std::unique_ptr<Code> rate_matched_code(const std::shared_ptr<const Code>& mother, Positions sent,
                                        bool may_be_ambiguous) {
  const PositionMap map(std::move(sent), mother->shape().n);
  const size_t d = mother->distance().at_least();
  const Distance distance{.proven = d - std::min(map.unsent().size(), d - 1)};
  std::unique_ptr<Code> twin = map.is_identity() ? nullptr : dense_twin(*mother, map);
  Refill refill = twin ? Refill() : refill_for(*mother, map.unsent(), may_be_ambiguous);
  return std::make_unique<SentCode>(mother, map, distance, std::move(twin), std::move(refill));
}

std::unique_ptr<Code> interleaved_code(const std::shared_ptr<const Code>& mother, Positions order, size_t depth) {
  const PositionMap map(std::move(order), mother->shape().trial_length(), {}, depth);
  return std::make_unique<SentCode>(mother, map, mother->distance());
}

std::unique_ptr<Code> with_mother(std::unique_ptr<const Code> as_sent, std::shared_ptr<const Code> mother,
                                  PositionMap positions) {
  return std::make_unique<CodeWithMother>(std::move(as_sent), std::move(mother), std::move(positions));
}

}  // namespace fecsim
