#include <set>

#include "codes/algebra/shifted_code.hpp"
#include "codes/analysis/codewords.hpp"
#include "codes/combine/derivation.hpp"
#include "codes/combine/derived_forms.hpp"
#include "codes/core/error.hpp"
#include "codes/decoders/named.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/contract.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {
namespace {

using Kind = Derivation::Kind;

std::set<Word> words_of(const Code& code) {
  const Matrix codewords = all_codewords(code);
  std::set<Word> words;
  for (size_t i = 0; i < codewords.rows(); ++i) words.emplace(codewords[i].begin(), codewords[i].end());
  return words;
}

std::set<Word> by_definition(const Derivation& how) {
  std::set<Word> words;
  for (const Word& word : words_of(*how.inner)) {
    if (how.kind == Kind::shorten && weight(pick(word, how.removed)) > 0) continue;
    Word derived = pick(word, complement(how.removed, word.size()));
    if (how.kind == Kind::extend) {
      derived.push_back(0);
      for (const Symbol symbol : word)
        derived.back() = Field::of(how.inner->shape().q).subtract(derived.back(), symbol);
    }
    words.insert(derived);
  }
  return words;
}

bool is_leftmost(const SystematicForm& form) {
  return form.information() == SystematicForm::from_generator(form.field(), form.generator_matrix()).information();
}

// Hides that a code is linear, and gives it a decoder of its own.
class Unstructured : public Code {
 public:
  explicit Unstructured(std::shared_ptr<const Code> code)
      : Code(code->shape(), code->distance()), code_(std::move(code)) {}
  Word encode(WordView message) const override { return code_->encode(message); }
  Word message_of(WordView word) const override { return code_->message_of(word); }
  std::unique_ptr<Decoder> own_bounded_decoder() const override { return bounded_decoder(*code_); }

 private:
  std::shared_ptr<const Code> code_;
};

}  // namespace

TEST_CASE("derived codes have the words of their definitions, on the leftmost information set") {
  const Field& field = Field::of(GENERATE(2, 3, 4, 5));
  const Kind kind = GENERATE(Kind::extend, Kind::puncture, Kind::shorten);
  SplitMix random(field.q());
  for (size_t round = 0; round < 40; ++round) {
    const auto inner =
        std::make_shared<LinearCode>(SystematicForm::from_generator(field, random_matrix(random, field.q(), 4, 8)));
    const Derivation how{kind, inner,
                         damaged(random, Word(8), 2, 0, kind == Kind::extend ? 0 : 1 + round % 4).erasures};
    const std::set<Word> expected = by_definition(how);
    if (expected.size() == 1 || (kind == Kind::puncture && expected.size() < words_of(*inner).size())) {
      CHECK_THROWS_AS(derived_code(how), InputError);
      continue;
    }
    const auto code = derived_code(how);
    CHECK((words_of(*code) == expected));
    CHECK(is_leftmost(as_linear(*code)->form()));
  }
}

TEST_CASE("a dual is orthogonal to its code and has the rest of the dimension") {
  const Field& field = Field::of(GENERATE(2, 4, 7));
  SplitMix random(1);
  const auto form = SystematicForm::from_generator(field, random_matrix(random, field.q(), GENERATE(3, 8), 11));
  const SystematicForm dual = dual_form(form);
  CHECK(dual.information().size() == form.checks().size());
  CHECK(is_leftmost(dual));
  const Word a = form.encode(random_word(random, field.q(), form.information().size()));
  const Matrix rows = dual.generator_matrix();
  for (size_t i = 0; i < rows.rows(); ++i) {
    Symbol sum = 0;
    for (size_t j = 0; j < a.size(); ++j) sum = field.add(sum, field.multiply(a[j], rows[i][j]));
    CHECK(sum == 0);
  }
}

TEST_CASE("well-known derived codes have their known parameters") {
  CHECK(parameters_of(*parse_code("extend:code=golay")) == "[24,12,8]");
  CHECK(parameters_of(*parse_code(R"(extend:code="hamming:r=7,k=64")")) == "[72,64,4]");
  CHECK(parameters_of(*parse_code("puncture:code=golay:extended")) == "[23,12,7]");
  CHECK(parameters_of(*parse_code("dual:code=golay")) == "[23,11,8]");
  CHECK(parameters_of(*parse_code(R"(dual:code="hamming:r=2,q=256")")) == "[257,2,256]");
  CHECK(parameters_of(*parse_code("shorten:code=hamming:r=3,count=3")).starts_with("[4,1,"));
}

TEST_CASE("a code that is not known to be linear is extended and punctured, and keeps its decoder") {
  const auto inner = std::make_shared<Unstructured>(parse_code(GENERATE("hamming:r=4", "repetition:n=7")));
  const Derivation how = GENERATE(0, 1) == 0 ? Derivation{Kind::extend, inner} : Derivation{Kind::puncture, inner, {0}};
  const auto code = derived_code(how);
  CHECK((words_of(*code) == by_definition(how)));
  check_code_contract(*code);
  const auto decoder = code->own_bounded_decoder();
  REQUIRE(decoder);
  CHECK(decoder->guarantee().d == *inner->distance().exact + code->shape().n - inner->shape().n);
  check_decoder_contract(*code, *decoder);
  CHECK_THROWS_WITH(derived_code({Kind::puncture, inner, {0, 1, 2, 3, 4, 5, 6}}), mentions("share a word"));
}

TEST_CASE("a shifted code keeps its shift and its default decoder") {
  const auto inner = std::make_shared<ShiftedCode>(std::make_unique<LinearCode>(*as_linear(*parse_code("hamming:r=3"))),
                                                   Word{0, 0, 0, 0, 1, 0, 0}, "detect");
  const Kind kind = GENERATE(Kind::extend, Kind::puncture, Kind::shorten);
  const Derivation how{kind, inner, kind == Kind::extend ? Positions{} : Positions{1, 2}};
  const auto code = derived_code(how);
  CHECK((words_of(*code) == by_definition(how)));
  CHECK(code->default_decoder() == "detect");
  check_code_contract(*code);
}

TEST_CASE("impossible removals name the place and the way out") {
  CHECK_THROWS_WITH(parse_code("shorten:code=golay,count=12"), mentions("code.count: 12 is too many"));
  CHECK_THROWS_WITH(parse_code("puncture:code=golay,positions=[23]"), mentions("from 0 to 22"));
  CHECK_THROWS_WITH(parse_code("puncture:code=golay,positions=[2,2]"), mentions("twice"));
  CHECK_THROWS_WITH(parse_code("puncture:code=golay,positions=[2],count=1"), mentions("not both"));
  CHECK_THROWS_WITH(parse_code("dual:code=uncoded:k=3"), mentions("only the zero word"));
}

}  // namespace fecsim
