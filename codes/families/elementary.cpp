// The three codes whose parity part is one constant: no coding, a single check, and repetition.
#include "codes/algebra/linear_code.hpp"
#include "codes/core/decoder.hpp"
#include "codes/core/family.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/families/alphabet.hpp"
#include "codes/simd/counting.hpp"

namespace fecsim {
namespace {

// 2 e + s < n says that one symbol has a strict majority of the unerased positions. Then each of its bits has one too,
// so the vote can be taken bit by bit, whatever the alphabet, and checked afterwards.
// Where no symbol has a majority, the result need not be a symbol at all.
class BitwiseVote : public InPlaceDecoder {
 public:
  using InPlaceDecoder::InPlaceDecoder;

  void decode_batch(const Batch& words, Rows failed) const override {
    const size_t n = words.length();
    Scratch scratch;
    const Rows erasures = scratch.zero_rows(std::bit_width(n));
    if (!words.erased.empty()) count_by_lane(words.erased, erasures);
    const Rows votes = scratch.rows(n);
    const Rows total = scratch.rows(erasures.size() + 1);
    for (size_t bit = 0; bit < words.width; ++bit) {
      for (size_t i = 0; i < n; ++i) votes[i] = words.symbol(i)[bit];
      total[0] = Row{};
      count_by_lane(votes, total.subspan(1));
      add_by_lane(erasures, total);
      const Row winner = ~at_most(total, n);
      for (size_t i = 0; i < n; ++i) words.symbol(i)[bit] = winner;
    }
    failed[0] = Row{};
  }
};

class RepetitionCode : public LinearCode {
 public:
  using LinearCode::LinearCode;

  // The general methods are quick enough for two words.
  std::unique_ptr<Decoder> own_bounded_decoder() const override {
    if (shape().q == 2) return nullptr;
    return restrict_to(Guarantee::up_to(shape().n, Guarantee::Beyond::fails),
                       std::make_unique<BitwiseVote>(shape(), Traits{}));
  }
};

// All three meet Singleton's bound, d = n - k + 1.
template <class Kind = LinearCode>
std::unique_ptr<Code> constant_parity_code(const Field& field, size_t k, size_t checks, Symbol constant) {
  const Word image(checks, constant);
  const LinearMap parity(field, k, checks, [&](size_t) { return WordView(image); });
  return std::make_unique<Kind>(SystematicForm(parity), Distance{.exact = checks + 1});
}

std::vector<Ladder> repetition_ladders(size_t bits) {
  Ladder ladder;
  for (size_t n = 2; bits == 1 && n <= 1023; ++n) ladder.push_back(fmt::format("repetition:n={}", n));
  return {ladder};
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
           .example = R"({"type": "repetition", "n": 3})",
           .ladders = repetition_ladders},
          [](Arguments& arguments) {
            return constant_parity_code<RepetitionCode>(field_from(arguments), 1, arguments.count("n") - 1, 1);
          }};
}

}  // namespace fecsim
