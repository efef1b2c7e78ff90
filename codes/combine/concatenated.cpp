// The code that a concatenation gives, and the family `concatenate`.
#include <numeric>

#include "codes/analysis/minimum_distance.hpp"
#include "codes/analysis/probing.hpp"
#include "codes/combine/concatenation.hpp"
#include "codes/combine/gmd.hpp"
#include "codes/combine/parts.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/families/algebraic_code.hpp"

namespace fecsim {
namespace {

template <class Base>
class Concatenated : public Base, public ConcatenatedCode {
 public:
  template <class Definition>
  Concatenated(Definition definition, const Distance& least, const Concatenation& parts, std::string decoder,
               const InnerFailure& failure)
      : Base(std::move(definition), least), ConcatenatedCode(parts, failure), decoder_(std::move(decoder)) {}

  Word encode(WordView message) const override { return encode_in_a_batch(*this, message); }
  Word message_of(WordView word) const override { return read_in_a_batch(*this, word); }
  void encode_batch(const Batch& messages, const Batch& words) const override {
    concatenation().encode_batch(messages, words);
  }
  void read_messages(const Batch& words, const Batch& messages) const override {
    concatenation().read_messages(words, messages);
  }

  std::string default_decoder() const override { return decoder_; }

  std::unique_ptr<Decoder> own_bounded_decoder() const override {
    const std::optional<size_t> d = this->distance().for_decoding();
    if (!d || this->shape().words_per_trial > 1 || concatenation().inner_code(0).shape().words_per_trial > 1) {
      return nullptr;
    }
    std::unique_ptr<Decoder> decoder = bounded_gmd_decoder(concatenation());
    if (decoder->guarantee().d < *d) return nullptr;
    return restrict_to(Guarantee::up_to(*d, Guarantee::Beyond::fails), std::move(decoder));
  }

 private:
  std::string decoder_;
};

class LinearConcatenated : public Concatenated<LinearCode> {
 public:
  using Concatenated::Concatenated;
  bool message_is_information() const override { return false; }
};

// Two outer words differ in d symbols, which lie in at least d / s inner words of s symbols each.
Distance product_distance(const Concatenation& parts) {
  const Distance& outer = parts.outer().code->distance();
  const Code& unit = without_interleavers(parts.inner_code(0));
  const size_t units_a_block = parts.inner_code(0).shape().words_per_trial / unit.shape().words_per_trial;
  const size_t s = parts.symbols_a_block(units_a_block);
  std::vector<size_t> proven;
  std::vector<size_t> designed;
  bool declared = outer.declared;
  for (size_t block = 0; block < parts.blocks(); ++block) {
    const Distance& inner = parts.inner_code(block).distance();
    proven.push_back(inner.at_least());
    if (inner.for_decoding()) designed.push_back(*inner.for_decoding());
    declared |= inner.declared;
  }
  // Words that share inner words can be further apart than one word's share of the trial could make them.
  const Shape shape = parts.shape();
  const size_t most = shape.counts_symbols() ? shape.n - shape.k + 1 : shape.n;
  Distance distance{.proven = std::min(most, sum_of_least(proven, units_a_block, (outer.at_least() + s - 1) / s))};
  if (outer.for_decoding() && designed.size() == proven.size()) {
    const size_t sum = sum_of_least(designed, s * units_a_block, *outer.for_decoding());
    distance.designed = std::min(most, (sum + s - 1) / s);
    distance.declared = declared;
  }
  return distance;
}

// The field over which the whole is linear, or null. The digits of a symbol are its coordinates over the prime field.
const Field* field_of(const Concatenation& parts) {
  const LinearCode* outer = as_linear(*parts.outer().code);
  const auto is_linear = [](const Layer& layer) { return as_linear(*layer.code) != nullptr; };
  if (outer == nullptr || parts.depth() > 1 || !std::ranges::all_of(parts.inner(), is_linear)) return nullptr;
  const Field& field = as_linear(parts.inner_code(0))->field();
  return field.m() == 1 || field == outer->field() ? &field : nullptr;
}

bool is_quick_to_tabulate(const Shape& shape) {
  constexpr size_t kMostEntries = size_t{1} << 23;
  constexpr size_t kMostSteps = size_t{1} << 29;  // of an elimination that cannot pack bits
  return shape.k * shape.n <= kMostEntries && (shape.q == 2 || shape.k * shape.k * shape.n <= kMostSteps);
}

Regrouping inner_to_outer(const Arguments& arguments, const Code& outer, const Code& inner) {
  const Shape& shape = inner.shape();
  const size_t q = outer.shape().q;
  const std::optional<Regrouping> regrouping = Regrouping::between(shape.message_q, q);
  if (!regrouping) {
    arguments.refuse("inner",
                     "its message symbols have {} values and the outer symbols {}, which are not powers of one number; "
                     "use an inner code with q = {}",
                     shape.message_q, q, q);
  }
  return *regrouping;
}

Layer layer_of(const Part& part) {
  return {part.code(),
          [part] { return std::shared_ptr<const Decoder>(std::make_shared<Part>(part), &part.decoder()); }};
}

std::unique_ptr<Code> make_concatenated(Arguments& arguments) {
  const std::shared_ptr<const Code> outer = plain_part(arguments, "outer");
  const std::shared_ptr<const Code> inner = plain_part(arguments, "inner");
  const Regrouping regrouping = inner_to_outer(arguments, *outer, *inner);
  const size_t held = inner->shape().trial_message_length() * regrouping.from_digits;
  const size_t length = outer->shape().trial_length();
  const size_t depth = arguments.count("depth");
  if (const size_t step = held / std::gcd(held, length * regrouping.to_digits); depth % step != 0) {
    arguments.refuse(
        "depth",
        "{} gives {} outer symbols, which fill no whole number of inner messages; use a multiple of {}, or "
        "an outer length that is a multiple of {}",
        depth, depth * length, step, held / std::gcd(held, regrouping.to_digits));
  }
  const size_t symbols = depth * length * regrouping.to_digits / held * inner->shape().trial_length();
  const size_t words = depth * outer->shape().words_per_trial;
  if (symbols > kMaxLength * words) {
    arguments.refuse("inner", "this makes words of {} symbols, above the limit of {}; use shorter codes",
                     (symbols + words - 1) / words, kMaxLength);
  }
  check_trial_size(arguments, symbols * inner->shape().width());
  InnerFailure failure{.comes_from_a_burst = arguments.channel().has_memory};
  if (arguments.has("inner_failure")) failure.is_passed_on = arguments.text("inner_failure") == "pass";
  return concatenated_code({layer_of(arguments.part("outer")), {layer_of(arguments.part("inner"))}, depth}, "staged",
                           failure);
}

Parameter inner_failure_parameter() {
  Parameter parameter =
      Parameter::choice("inner_failure",
                        "what the outer decoder gets of a failed inner word; by default whichever costs it less",
                        {"erase", "pass"})
          .optional();
  parameter.follows_channel = true;
  parameter.is_keyed = false;
  return parameter;
}

}  // namespace

std::unique_ptr<Code> concatenated_code(const Concatenation& concatenation, const std::string& default_decoder,
                                        const InnerFailure& failure) {
  const Shape shape = concatenation.shape();
  const Distance distance = product_distance(concatenation);
  const Field* field = field_of(concatenation);
  auto whole = std::make_unique<Concatenated<Code>>(shape, distance, concatenation, default_decoder, failure);
  if (field == nullptr || !is_quick_to_tabulate(shape)) return whole;

  auto code =
      std::make_unique<LinearConcatenated>(SystematicForm::from_generator(*field, generator_by_encoding(*whole)),
                                           distance, concatenation, default_decoder, failure);
  look_for_distance(*code, kGlanceSteps);
  return code;
}

CodeFamily concatenate_family() {
  return {{.name = "concatenate",
           .summary = "The symbols of an outer code, sent as the messages of an inner code. Counts are per outer word.",
           .parameters = {Parameter::code("outer", "the code that encodes first and decodes last"),
                          Parameter::code("inner", "the code next to the channel"),
                          Parameter::integer("depth", "outer words interleaved", 1, kMaxLength).defaults_to(1),
                          inner_failure_parameter()},
           .example = R"({"type": "concatenate", "outer": "reed_solomon:n=15,k=11", "inner": "hamming:r=3"})"},
          make_concatenated};
}

}  // namespace fecsim
