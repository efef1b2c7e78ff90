#include "codes/combine/derivation.hpp"

#include "codes/algebra/field_rows.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

using Kind = Derivation::Kind;

// It knows nothing of an extended code's last symbol, so there its guarantee holds only after `restrict_to`.
class DerivedDecoder : public Decoder {
 public:
  DerivedDecoder(const Derivation& derivation, const Guarantee& guarantee, std::unique_ptr<Decoder> inner)
      : Decoder(guarantee), derivation_(derivation), inner_(std::move(inner)) {
    if (derivation.kind != Kind::puncture) return;
    traits_.input = inner_->traits().input;
    traits_.prepare_for_soft_input = inner_->traits().prepare_for_soft_input;
  }

  std::optional<Word> decode(const Received& received) const override {
    const std::optional<Word> word = inner_->decode(derivation_.restore(received));
    if (!word || (derivation_.kind == Kind::shorten && weight(pick(*word, derivation_.removed)) > 0)) {
      return std::nullopt;
    }
    return derivation_.derive(*word);
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    const Batch inner_words = derivation_.restore(words, scratch);
    inner_->decode_batch(inner_words, failed);
    if (derivation_.kind == Kind::shorten) {
      for (const size_t position : derivation_.removed) failed[0] |= or_all(inner_words.symbol(position));
    }
    const Batch decoded = scratch.batch(words.length(), words.width);
    derivation_.derive(inner_words, decoded);
    copy_lanes(~failed[0], decoded.bits, words.bits);
  }

  std::vector<Step> explain(const Received& received) const override {
    return inner_->explain(derivation_.restore(received));
  }

 private:
  const Derivation& derivation_;
  std::unique_ptr<Decoder> inner_;
};

}  // namespace

size_t Derivation::carry(size_t d) const {
  if (kind == Kind::puncture) return d > removed.size() ? d - removed.size() : 1;
  return kind == Kind::extend && inner->shape().q == 2 ? d + d % 2 : d;
}

PositionMap Derivation::positions() const {
  Positions sent = kept;
  if (kind == Kind::extend) sent.push_back(kNowhere);
  return {std::move(sent), inner->shape().n, kind == Kind::shorten ? removed : Positions()};
}

// Sums are the same under every field polynomial, so the default field serves.
Word Derivation::derive(WordView inner_word) const {
  Word word = pick(inner_word, kept);
  if (kind != Kind::extend) return word;
  const Field& field = Field::of(inner->shape().q);
  Symbol last = 0;
  for (const Symbol symbol : word) last = field.subtract(last, symbol);
  word.push_back(last);
  return word;
}

void Derivation::derive(const Batch& inner_words, const Batch& words) const {
  gather(inner_words, kept, {.bits = words.bits, .width = words.width});
  if (kind != Kind::extend) return;
  const Field& field = Field::of(inner->shape().q);
  // Folding the word in half, again and again, takes few calls on long runs of rows.
  Scratch scratch;
  Rows terms = scratch.copy_of(inner_words.bits);
  while (terms.size() > words.width) {
    const size_t half = terms.size() / words.width / 2 * words.width;
    add_rows(field, terms.first(half), terms.last(half), terms.first(half));
    terms = terms.first(terms.size() - half);
  }
  subtract_rows(field, scratch.zero_rows(words.width), terms, words.symbol(kept.size()));
}

Received Derivation::restore(const Received& received) const {
  Received restored{.symbols = Word(inner->shape().n)};
  for (size_t i = 0; i < kept.size(); ++i) restored.symbols[kept[i]] = received.symbols[i];
  for (const size_t i : received.erasures) {
    if (i < kept.size()) restored.erasures.push_back(kept[i]);
  }
  if (kind != Kind::puncture) return restored;
  restored.erasures.insert(restored.erasures.end(), removed.begin(), removed.end());
  std::ranges::sort(restored.erasures);
  const size_t width = inner->shape().width();
  restored.soft.resize(received.soft.empty() ? 0 : restored.symbols.size() * width);
  for (size_t i = 0; i < received.soft.size(); ++i)
    restored.soft[kept[i / width] * width + i % width] = received.soft[i];
  return restored;
}

Batch Derivation::restore(const Batch& words, Scratch& scratch) const {
  const size_t n = inner->shape().n;
  const size_t width = words.width;
  const bool punctured = kind == Kind::puncture;
  const Batch restored{
      .bits = scratch.zero_rows(n * width),
      .width = width,
      .erased = scratch.zero_rows(punctured || !words.erased.empty() ? n : 0),
      .soft = words.soft.like(scratch.array<PerLane<float>>(punctured && !words.soft.empty() ? n * width : 0))};
  scatter(words, kept, restored);
  if (!words.erased.empty()) scatter({.bits = words.erased}, kept, {.bits = restored.erased});
  if (!punctured) return restored;
  for (const size_t position : removed) restored.erased[position] = Row::filled(true);
  std::ranges::fill(restored.soft, PerLane<float>{});
  for (size_t i = 0; i < words.soft.size(); ++i) restored.soft[kept[i / width] * width + i % width] = words.soft[i];
  return restored;
}

std::unique_ptr<Decoder> derived_bounded_decoder(const Derivation& derivation, size_t d) {
  std::unique_ptr<Decoder> inner = derivation.inner->own_bounded_decoder();
  if (!inner) return nullptr;
  const size_t inner_d = inner->guarantee().d;
  const size_t reach = derivation.carry(inner_d);
  if (reach < d || (derivation.kind == Kind::puncture && inner_d <= derivation.removed.size())) return nullptr;

  const Guarantee guarantee = Guarantee::up_to(d, Guarantee::Beyond::fails);
  std::unique_ptr<Decoder> decoder = std::make_unique<DerivedDecoder>(derivation, guarantee, std::move(inner));
  if (derivation.kind == Kind::extend || reach > d) decoder = restrict_to(guarantee, std::move(decoder));
  // The unit of distance that a parity bit adds buys one more erasure than the inner decoder takes.
  return d > inner_d ? with_erasures_by_filling(std::move(decoder)) : std::move(decoder);
}

// Only puncturing keeps what is nearest: the other two change which codewords compete, or their distances.
std::unique_ptr<Decoder> derived_nearest_decoder(const Derivation& derivation, size_t d) {
  if (derivation.kind != Kind::puncture) return nullptr;
  std::unique_ptr<Decoder> inner = derivation.inner->own_nearest_decoder();
  if (!inner) return nullptr;
  return std::make_unique<DerivedDecoder>(derivation, Guarantee::up_to(d, Guarantee::Beyond::nearest),
                                          std::move(inner));
}

}  // namespace fecsim
