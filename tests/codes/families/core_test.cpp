#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/weights.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {

TEST_CASE("the Golay codes have their published weight distributions") {
  const auto perfect = weight_distribution(*as_linear(*parse_code("golay")), 23);
  CHECK(perfect[7] == 253);
  CHECK(perfect[11] == 1288);
  const auto extended = weight_distribution(*as_linear(*parse_code("golay:extended=true")), 24);
  CHECK(extended[8] == 759);
  CHECK(extended[12] == 2576);
}

TEST_CASE("in the positional Hamming layout the positions of a codeword's ones sum to zero") {
  SplitMix random(1);
  const auto code = parse_code("hamming:r=5,k=20,layout=positional");
  for (int trial = 0; trial < 20; ++trial) {
    const Word message = random_word(random, 2, 20);
    const Word word = code->encode(message);
    size_t syndrome = 0;
    Word between_checks;
    for (size_t position = 1; position <= word.size(); ++position) {
      syndrome ^= word[position - 1] * position;
      if (!std::has_single_bit(position)) between_checks.push_back(word[position - 1]);
    }
    CHECK(syndrome == 0);
    CHECK(between_checks == message);
  }
}

TEST_CASE("a Hadamard word is a row of Sylvester's matrix, with the message at the powers of two") {
  const Word word = parse_code("hadamard:n=8")->encode(Word{0, 1, 1, 0});
  CHECK(word == Word{0, 1, 1, 0, 0, 1, 1, 0});
}

TEST_CASE("impossible codes are refused with the nearest possible one") {
  CHECK_THROWS_WITH(parse_code("hamming:r=3,k=5"), mentions("at most 4"));
  CHECK_THROWS_WITH(parse_code("hadamard:n=18"), mentions("16"));
  CHECK_THROWS_WITH(parse_code(R"({"type": "linear", "generator": ["110", "011"], "d": 3})"), mentions("is 2"));
  CHECK_THROWS_WITH(parse_code(R"({"type": "linear", "generator": [[1, 2]]})"), mentions("column 2"));
  CHECK_THROWS_WITH(parse_code(R"({"type": "linear", "parity_check": ["10", "01"]})"), mentions("only the zero word"));
  CHECK_THROWS_WITH(parse_codec(R"({"type": "golay", "decoder": {"type": "bounded", "t": 4}})"), mentions("most is 3"));
}

}  // namespace fecsim
