#include "codes/combine/derivation.hpp"

#include "codes/algebra/grs_checks.hpp"
#include "codes/algebra/shifted_code.hpp"
#include "codes/analysis/minimum_distance.hpp"
#include "codes/combine/derived_forms.hpp"
#include "codes/core/error.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/graph/field_code.hpp"
#include "codes/graph/fountain.hpp"
#include "codes/positions/graph_behind.hpp"
#include "codes/positions/mapped_code.hpp"
#include "codes/positions/refill.hpp"

namespace fecsim {
namespace {

using Kind = Derivation::Kind;

bool needs_no_distance(const std::string& decoder) {
  return decoder == "detect" || decoder == "erasure" || decoder == "ml";
}

// A decoder that is tied to a classical code's structure would waste the symbol that extends it.
std::string inherited_decoder(const Derivation& derivation) {
  const std::string name = derivation.inner->default_decoder();
  const bool is_kept = derivation.kind != Kind::extend || derivation.inner->is_on_a_graph() || needs_no_distance(name);
  return is_kept ? name : "bounded";
}

template <class Base>
class Derived : public Base, public MayBeAlternant {
 public:
  template <class Definition>
  Derived(Derivation derivation, Definition definition)
      : Base(std::move(definition)), derivation_(std::move(derivation)) {}

  std::string default_decoder() const override { return inherited_decoder(derivation_); }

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

  std::optional<AlternantChecks> alternant_checks() const override {
    const std::optional<AlternantChecks> inner = grs_checks(*derivation_.inner);
    if (!inner || derivation_.kind == Kind::extend) return std::nullopt;
    return (derivation_.kind == Kind::shorten ? shortened_checks : punctured_checks)(*inner, derivation_.removed);
  }

 protected:
  const Derivation& derivation() const { return derivation_; }

 private:
  Derivation derivation_;
};

// A code that is not linear, or is too long for dense matrices. The message is that of the inner code.
class SameMessages : public Derived<Code> {
 public:
  SameMessages(const Derivation& how, const Shape& new_shape)
      : Derived(how, new_shape), refill_(refill_for(*how.inner, how.removed)) {}

  Word encode(WordView message) const override { return derivation().derive(inner().encode(message)); }
  Word message_of(WordView word) const override { return read_in_a_batch(*this, word); }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    Scratch scratch;
    const Batch inner_words = scratch.batch(inner().shape().n, words.width);
    inner().encode_batch(messages, inner_words);
    derivation().derive(inner_words, words);
  }

  void read_messages(const Batch& words, const Batch& messages) const override {
    Scratch scratch;
    const Batch restored = derivation().restore({.bits = words.bits, .width = words.width}, scratch);
    const Batch mother{.bits = restored.bits, .width = words.width};
    if (refill_) refill_(mother);
    inner().read_messages(mother, messages);
  }

 private:
  const Code& inner() const { return *derivation().inner; }

  Refill refill_;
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
      !needs_no_distance(derivation.inner->default_decoder()) && !derivation.inner->own_bounded_decoder()) {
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
  return std::make_unique<ShiftedCode>(std::move(linear), std::move(derived), inherited_decoder(derivation));
}

std::unique_ptr<Code> code_without_matrices(const Derivation& derivation) {
  Shape shape = derivation.inner->shape();
  shape.n = derivation.length();
  if (derivation.kind == Kind::extend && characteristic_of(shape.q) == 0) {
    refuse("the added symbol is a sum in a field, and there is no field of {} symbols", shape.q);
  }
  std::unique_ptr<Code> code = derivation.kind == Kind::shorten ? long_shortened_code(derivation)
                                                                : std::make_unique<SameMessages>(derivation, shape);
  code->set_distance(carried_distance(derivation, code->shape()));
  fall_back_on_design(*code, derivation);
  return code;
}

// The new symbol has a column of its own, and one more row ties it to all that is sent.
std::unique_ptr<Code> with_extended_graph(std::unique_ptr<Code> code, const SentGraph& graph) {
  const size_t columns = graph.checks.columns();
  Positions sent = graph.positions.sent();
  sent.push_back(columns);
  std::vector<SparseMatrix::Indices> rows;
  for (size_t i = 0; i < graph.checks.rows(); ++i) rows.emplace_back(graph.checks[i].begin(), graph.checks[i].end());
  rows.emplace_back(sent.begin(), sent.end());
  const auto mother = std::make_shared<SparseCode>(SparseMatrix(columns + 1, std::move(rows)));
  if (std::optional<NodeClasses> blocks = graph.blocks) {
    for (Positions* classes : {&blocks->of_checks, &blocks->of_columns})
      classes->push_back(std::ranges::max(*classes) + 1);
    mother->set_blocks(*blocks);
  }
  return with_mother(std::move(code), mother, {std::move(sent), columns + 1, graph.positions.known()});
}

}  // namespace

std::unique_ptr<Code> derived_code(const Derivation& derivation) {
  const Code& inner = *derivation.inner;
  if (derivation.kind == Kind::extend && field_code_inside(inner) != nullptr)
    refuse(R"("extend" cannot add to a graph over GF({}); give the matrix a row and a column more)", inner.shape().q);
  std::unique_ptr<Code> code = as_linear(inner) != nullptr     ? derived_linear_code(derivation)
                               : linear_part(inner) != nullptr ? shifted_code(derivation)
                                                               : code_without_matrices(derivation);
  if (const std::optional<SentGraph> graph = derivation.kind == Kind::extend ? graph_behind(inner) : std::nullopt)
    return with_extended_graph(std::move(code), *graph);
  if (const RaptorCode* raptor = derivation.kind == Kind::extend ? as_raptor(inner) : nullptr)
    return with_mother(std::move(code), raptor->extended(), PositionMap::identity(derivation.length()));
  if (derivation.kind == Kind::extend && inner.shape().q > 2 && is_fountain(inner) && as_linear(*code) == nullptr)
    refuse(
        R"(a "raptorq" this long can be extended only directly; put "extend" inside the other wrappers, or raise n)");
  return with_mother(std::move(code), derivation.inner, derivation.positions());
}

}  // namespace fecsim
