// The three codes whose parity part is one constant: no coding, a single check, and repetition.
#include "codes/algebra/linear_code.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/vote.hpp"
#include "codes/families/alphabet.hpp"

namespace fecsim {
namespace {

class RepetitionCode : public LinearCode {
 public:
  using LinearCode::LinearCode;

  // The general methods are quick enough for two words.
  std::unique_ptr<Decoder> own_bounded_decoder() const override {
    return shape().q == 2 ? nullptr : voting_decoder(shape());
  }
};

// All three meet Singleton's bound, d = n - k + 1.
template <class Kind = LinearCode>
std::unique_ptr<Code> constant_parity_code(const Field& field, size_t k, size_t checks, Symbol constant) {
  const Word image(checks, constant);
  const LinearMap parity(field, k, checks, [&](size_t) { return WordView(image); });
  return std::make_unique<Kind>(SystematicForm(parity), Distance{.exact = checks + 1});
}

}  // namespace

CodeFamily uncoded_family() {
  return {{.name = "uncoded",
           .summary = "The message is sent as it is.",
           .parameters = with_field({Parameter::integer("k", "message length", 1, kMaxLength)}),
           .example = R"({"type": "uncoded", "k": 5})"},
          [](Arguments& arguments) { return constant_parity_code(field_from(arguments), arguments.count("k"), 0, 0); }};
}

CodeFamily parity_family() {
  return {{.name = "parity",
           .summary = "The message, and a last symbol that makes the sum zero.",
           .parameters = with_field({Parameter::integer("k", "message length", 1, kMaxLength - 1)}),
           .example = R"({"type": "parity", "k": 7})"},
          [](Arguments& arguments) {
            const Field field = field_from(arguments);
            return constant_parity_code(field, arguments.count("k"), 1, field.negate(1));
          }};
}

CodeFamily repetition_family() {
  return {{.name = "repetition",
           .summary = "One symbol, sent n times.",
           .parameters = with_field({Parameter::integer("n", "length", 1, kMaxLength)}),
           .example = R"({"type": "repetition", "n": 3})"},
          [](Arguments& arguments) {
            return constant_parity_code<RepetitionCode>(field_from(arguments), 1, arguments.count("n") - 1, 1);
          }};
}

}  // namespace fecsim
