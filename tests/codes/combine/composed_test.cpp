#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/codewords.hpp"
#include "codes/analysis/weights.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {

TEST_CASE("(u, u + v) builds a Reed-Muller code from two shorter ones") {
  const auto code = parse_code(R"({"type": "u_u_plus_v", "u": "reed_muller:r=2,m=4", "v": "reed_muller:r=1,m=4"})");
  CHECK(code->distance().exact == 8);
  CHECK(weight_distribution(*as_linear(*code), 8)[8] == 620);
}

TEST_CASE("nonlinear parts give their words in order to (u, u + v) and to a juxtaposition") {
  const std::string u = GENERATE("hadamard:n=12", "nadler");
  const Matrix left = all_codewords(*parse_code(u));
  const Matrix added = all_codewords(*parse_code("nadler"));
  const Matrix sums = all_codewords(*parse_code(R"({"type": "u_u_plus_v", "v": "nadler", "u": ")" + u + "\"}"));
  const Matrix pasted = all_codewords(*parse_code(R"({"type": "juxtapose", "codes": [")" + u + R"(", "nadler"]})"));
  REQUIRE(sums.rows() == left.rows() * added.rows());
  REQUIRE(pasted.rows() == left.rows());
  for (size_t i = 0; i < left.rows(); ++i) {
    for (size_t place = 0; place < 12; ++place) {
      REQUIRE(pasted[i][place] == left[i][place]);
      REQUIRE(pasted[i][12 + place] == added[i][place]);
      for (size_t j = 0; j < added.rows(); ++j) {
        REQUIRE(sums[i * added.rows() + j][place] == left[i][place]);
        REQUIRE(sums[i * added.rows() + j][12 + place] == (left[i][place] ^ added[j][place]));
      }
    }
  }
}

TEST_CASE("a product's lightest words are products of its parts' lightest") {
  const auto code = parse_code(R"({"type": "product", "rows": "hamming:r=3", "columns": "hamming:r=3"})");
  CHECK(code->distance().exact == 9);
  CHECK(weight_distribution(*as_linear(*code), 9)[9] == 7 * 7);
}

TEST_CASE("iterative decoding repairs fewer than (t1 + 1)(t2 + 1) errors, also in a product too long for a matrix") {
  const auto [text, errors] = GENERATE(table<std::string, size_t>(
      {{R"({"type": "product", "rows": "hamming:r=3", "columns": "hamming:r=3"})", 3},
       {R"({"type": "product", "rows": "reed_solomon:q=256,n=182,k=172", "columns": "reed_solomon:q=256,n=208,k=192"})",
        53}}));
  const Codec codec = parse_codec(text);
  CHECK(codec.decoder->survives({.errors = errors}));
  CHECK_FALSE(codec.decoder->survives({.errors = errors + 1}));
  SplitMix random(1);
  const Shape& shape = codec.code->shape();
  for (size_t trial = 0; trial < 5000 / shape.n + 1; ++trial) {
    const Word sent = codec.code->encode(random_word(random, shape.q, shape.k));
    REQUIRE((codec.decoder->decode(damaged(random, sent, shape.q, errors, 0)) == sent));
  }
}

TEST_CASE("parts that do not fit are refused by place") {
  CHECK_THROWS_WITH(parse_code(R"({"type": "u_u_plus_v", "u": "golay", "v": "hamming:r=3"})"),
                    mentions("code.v: its length is 7"));
  CHECK_THROWS_WITH(parse_code(R"({"type": "juxtapose", "codes": ["golay", "golay:q=3"]})"),
                    mentions("codes[1]: this code has q = 3"));
  CHECK_THROWS_WITH(parse_code(R"({"type": "product", "rows": "hamming:r=9", "columns": "hamming:r=9"})"),
                    mentions("limit is 65536"));
}

}  // namespace fecsim
