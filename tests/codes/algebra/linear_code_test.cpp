#include "codes/algebra/linear_code.hpp"

#include "codes/algebra/linear_algebra.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {

TEST_CASE("a generator is used as given, and its checks describe the same code") {
  const Field& field = Field::binary();
  SplitMix random(GENERATE(1, 2, 3));
  const size_t k = GENERATE(1, 9, 70);
  const Matrix generator = random_matrix(random, field.q(), k, k + 40);
  const auto code = code_from_generator(field, generator);
  const SystematicForm by_checks = SystematicForm::from_checks(field, code->form().check_matrix());
  CHECK(by_checks.information() == code->form().information());

  const Word message = random_word(random, field.q(), k);
  const Word word = multiply(field, message, generator);
  CHECK(code->encode(message) == word);
  CHECK(code->message_of(word) == message);
  CHECK(by_checks.encode(pick(word, by_checks.information())) == word);

  const Word other = random_word(random, field.q(), k + 40);
  CHECK(code->form().syndrome(other) == multiply(field, other, code->form().check_columns()));
}

TEST_CASE("the information set is the leftmost one") {
  const Matrix generator({{0, 1, 1, 0, 1}, {0, 1, 1, 1, 0}});
  CHECK(code_from_generator(Field::binary(), generator)->form().information() == Positions{1, 3});
}

TEST_CASE("a dependent row of a generator is refused by number") {
  const Matrix generator({{1, 0, 1}, {0, 1, 1}, {1, 1, 0}});
  CHECK_THROWS_WITH(code_from_generator(Field::binary(), generator), mentions("row 3"));
}

}  // namespace fecsim
