#include "codes/combine/derived_code.hpp"

#include "codes/algebra/shifted_code.hpp"
#include "codes/analysis/minimum_distance.hpp"
#include "codes/combine/derived_forms.hpp"
#include "codes/core/error.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/radius.hpp"

namespace fecsim {
namespace {

using Kind = Derivation::Kind;

// Any other decoder needs a structure that the derived code has lost.
std::string inherited_decoder(const Code& inner) {
  const std::string name = inner.default_decoder();
  return name == "detect" || name == "erasure" || name == "ml" ? name : "bounded";
}

template <class Base>
class Derived : public Base {
 public:
  template <class Definition>
  Derived(Derivation derivation, Definition definition)
      : Base(std::move(definition)), derivation_(std::move(derivation)) {}

  std::string default_decoder() const override { return inherited_decoder(*derivation_.inner); }

  std::unique_ptr<Decoder> own_bounded_decoder() const override {
    const std::optional<size_t> d = this->distance().for_decoding();
    if (d) return derivation_.inner->distance().for_decoding() ? derived_bounded_decoder(derivation_, *d) : nullptr;
    // A code that detects by default leaves the long search until something needs it.
    const LinearCode* linear = as_linear(*this);
    if (linear == nullptr) return nullptr;
    const DistanceRange found = minimum_distance(*linear);
    return found.settled() ? general_decoder(*this, Guarantee::up_to(found.least, Guarantee::Beyond::fails)) : nullptr;
  }

  std::unique_ptr<Decoder> own_nearest_decoder() const override {
    return derived_nearest_decoder(derivation_, this->distance().at_least());
  }

 protected:
  const Derivation& derivation() const { return derivation_; }

 private:
  Derivation derivation_;
};

// The message is that of the inner code.
class NonlinearCode : public Derived<Code> {
 public:
  NonlinearCode(const Derivation& how, const Shape& new_shape) : Derived(how, new_shape) {
    if (how.kind != Kind::puncture) return;
    std::unique_ptr<Decoder> decoder = bounded_decoder(*how.inner);
    const size_t d = decoder->guarantee().d;
    if (how.removed.size() >= d) {
      refuse(
          "without {} positions two messages could share a word; a nonlinear code of distance {} can lose at most {}",
          how.removed.size(), d, d - 1);
    }
    filler_ = restrict_to({.t = 0, .d = d}, std::move(decoder));
  }

  Word encode(WordView message) const override { return derivation().derive(inner().encode(message)); }

  Word message_of(WordView word) const override {
    const Received restored = derivation().restore({Word(word.begin(), word.end())});
    return inner().message_of(filler_ ? filler_->decode(restored).value_or(restored.symbols) : restored.symbols);
  }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    Scratch scratch;
    const Batch inner_words = scratch.batch(inner().shape().n, words.width);
    inner().encode_batch(messages, inner_words);
    derivation().derive(inner_words, words);
  }

  void read_messages(const Batch& words, const Batch& messages) const override {
    Scratch scratch;
    const Batch restored = derivation().restore({.bits = words.bits, .width = words.width}, scratch);
    if (filler_) filler_->decode_batch(restored, scratch.rows(1));
    inner().read_messages({.bits = restored.bits, .width = words.width}, messages);
  }

 private:
  const Code& inner() const { return *derivation().inner; }

  std::unique_ptr<Decoder> filler_;  // finds the punctured symbols of a codeword
};

Distance carried_distance(const Derivation& derivation, const Shape& shape) {
  const Distance& inner = derivation.inner->distance();
  Distance distance{.proven = derivation.carry(inner.at_least()), .declared = inner.declared};
  if (inner.designed) distance.designed = derivation.carry(*inner.designed);
  const bool by_parity = inner.exact && derivation.kind == Kind::extend && shape.q == 2;
  const bool by_singleton = shape.counts_symbols() && distance.proven == shape.n - shape.k + 1;
  if (by_parity || by_singleton) distance.exact = distance.proven;
  return distance;
}

// Where the true distance stays unknown, `bounded` goes as far as the construction guarantees.
void fall_back_on_design(Code& code, const Derivation& derivation) {
  Distance distance = code.distance();
  const std::optional<size_t> inner_d = derivation.inner->distance().for_decoding();
  if (distance.for_decoding() || !inner_d) return;
  distance.designed = derivation.carry(*inner_d);
  code.set_distance(distance);
}

std::unique_ptr<LinearCode> derived_linear_code(const Derivation& derivation) {
  constexpr double kBriefSearch = kSetUpSteps / 20;
  const SystematicForm& form = as_linear(*derivation.inner)->form();
  auto code = std::make_unique<Derived<LinearCode>>(derivation, derivation.kind == Kind::extend ? extended_form(form)
                                                                : derivation.kind == Kind::puncture
                                                                    ? punctured_form(form, derivation.removed)
                                                                    : shortened_form(form, derivation.removed));
  code->set_distance(carried_distance(derivation, code->shape()));
  look_for_distance(*code, kBriefSearch);
  if (!code->distance().for_decoding() && derivation.inner->distance().for_decoding() &&
      code->default_decoder() == "bounded" && !derivation.inner->own_bounded_decoder()) {
    look_for_distance(*code);
  }
  fall_back_on_design(*code, derivation);
  return code;
}

std::unique_ptr<Code> shifted_code(const Derivation& derivation) {
  const Code& inner = *derivation.inner;
  const Word shift = inner.encode(Word(inner.shape().k));
  if (derivation.kind == Kind::shorten && weight(pick(shift, derivation.removed)) > 0) {
    refuse("this code adds a fixed word that is not zero at these positions; shorten it at message positions");
  }
  std::unique_ptr<LinearCode> linear =
      derived_linear_code({derivation.kind, {derivation.inner, &inner.unshifted()}, derivation.removed});
  // Any word of the code will do as the shift. The one with the zero message leaves messages in their place.
  Word derived = derivation.derive(shift);
  linear->field().add_multiple(derived, linear->field().negate(1), linear->encode(linear->message_of(derived)));
  return std::make_unique<ShiftedCode>(std::move(linear), std::move(derived), inherited_decoder(inner));
}

std::unique_ptr<Code> nonlinear_code(const Derivation& derivation) {
  if (derivation.kind == Kind::shorten) refuse(R"(only a linear code can be shortened; "puncture" takes any code)");
  Shape shape = derivation.inner->shape();
  shape.n = derivation.length();
  if (derivation.kind == Kind::extend && characteristic_of(shape.q) == 0) {
    refuse("the added symbol is a sum in a field, and there is no field of {} symbols", shape.q);
  }
  auto code = std::make_unique<NonlinearCode>(derivation, shape);
  code->set_distance(carried_distance(derivation, shape));
  fall_back_on_design(*code, derivation);
  return code;
}

}  // namespace

std::unique_ptr<Code> derived_code(const Derivation& derivation) {
  if (as_linear(*derivation.inner) != nullptr) return derived_linear_code(derivation);
  return linear_part(*derivation.inner) != nullptr ? shifted_code(derivation) : nonlinear_code(derivation);
}

}  // namespace fecsim
