#include "codes/algebra/reed_muller.hpp"

#include "codes/analysis/codewords.hpp"
#include "codes/analysis/weights.hpp"
#include "codes/core/error.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/contract.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {
namespace {

Matrix monomials(const Field& field, size_t r, size_t m) {
  std::vector<Word> rows;
  Word exponents(m);
  do {
    size_t degree = 0;
    for (const Symbol exponent : exponents) degree += exponent;
    if (degree > r) continue;
    Word& row = rows.emplace_back();
    Word point(m);
    do {
      Symbol value = 1;
      for (size_t i = 0; i < m; ++i) value = field.multiply(value, field.power(point[i], exponents[i]));
      row.push_back(value);
    } while (next_word(point, field.q()));
  } while (next_word(exponents, field.q()));
  return Matrix(rows);
}

std::vector<mpz_class> weights_of(const std::string& text) {
  const auto code = parse_code(text);
  return weight_distribution(*as_linear(*code), code->shape().n);
}

// The code whose checks are the n rotations of one set, decoded by majority.
Codec with_circulant_checks(size_t n, const Positions& set) {
  std::string rows;
  for (size_t shift = 0; shift < n; ++shift) {
    std::string row(n, '0');
    for (const size_t position : set) row[(position + shift) % n] = '1';
    rows += fmt::format(R"({}"{}")", shift == 0 ? "" : ",", row);
  }
  return parse_codec(R"({"type": "linear", "decoder": "majority", "parity_check": [)" + rows + "]}");
}

}  // namespace

TEST_CASE("a Reed-Muller code is the reduced form of its monomials") {
  for (const auto& [q, m] : {std::pair<size_t, size_t>{2, 7}, {3, 3}, {4, 3}, {5, 2}, {9, 2}}) {
    const Field& field = Field::of(q);
    for (size_t r = 0; r <= m * (q - 1); ++r) {
      CAPTURE(q, m, r);
      CHECK(ReedMullerCode(field, r, m).form().generator_matrix() ==
            SystematicForm::from_generator(field, monomials(field, r, m)).generator_matrix());
    }
  }
}

TEST_CASE("Reed-Muller, simplex and ternary Golay codes have their published weights") {
  CHECK(weights_of("reed_muller:r=2,m=5")[8] == 620);
  CHECK(weights_of("reed_muller:r=2,m=6")[16] == 2604);
  CHECK(weights_of("simplex:k=4,q=3")[27] == 80);
  CHECK(weights_of("simplex:k=3,q=4")[16] == 63);
  CHECK(weights_of("golay:q=3") == std::vector<mpz_class>{1, 0, 0, 0, 0, 132, 132, 0, 330, 110, 0, 24});
  CHECK(weights_of("golay:q=3,extended=true") == std::vector<mpz_class>{1, 0, 0, 0, 0, 0, 264, 0, 0, 440, 0, 0, 24});
}

TEST_CASE("long Reed-Muller and simplex codes are decoded to the edge of their radius") {
  SplitMix random(1);
  for (const char* text : {"reed_muller:r=5,m=12", "hadamard:n=65536", "simplex:k=13", "simplex:k=12,decoder=ml",
                           "simplex:k=8,q=3", "reed_muller:r=1,m=6,q=4,decoder=ml", "reed_muller:r=5,m=2,q=16"}) {
    CAPTURE(text);
    const Codec codec = parse_codec(text);
    const Shape& shape = codec.code->shape();
    const size_t d = codec.code->distance().at_least();
    const Word sent = codec.code->encode(random_word(random, shape.q, shape.k));
    CHECK(codec.decoder->decode(damaged(random, sent, shape.q, (d - 1) / 2, (d - 1) % 2)) == sent);
    CHECK(codec.decoder->decode(damaged(random, sent, shape.q, d / 4, d - 1 - d / 4 * 2)) == sent);
  }
}

TEST_CASE("one step of majority logic reaches the distance of the difference-set and geometry codes") {
  const std::vector<std::pair<size_t, Positions>> sets{
      {15, {0, 1, 3, 7}}, {21, {0, 2, 7, 8, 11}}, {73, {0, 2, 10, 24, 25, 29, 36, 42, 45}}};
  for (const auto& [n, set] : sets) {
    const Codec codec = with_circulant_checks(n, set);
    CHECK(codec.decoder->guarantee().d == set.size() + 1);
    check_decoder_contract(*codec.code, *codec.decoder, plain_form_of(codec));
  }
  CHECK(parse_codec("repetition:n=9,q=5,decoder=majority").decoder->guarantee().d == 9);
  CHECK(parse_codec("simplex:k=6,decoder=majority").decoder->guarantee().d == 32);
}

TEST_CASE("majority fails on a tie, and is refused where checks are not orthogonal") {
  CHECK_FALSE(parse_codec("hadamard:n=8,decoder=majority").decoder->decode({{1, 1, 0, 0, 0, 0, 0, 0}}));
  CHECK_THROWS_WITH(parse_codec("golay:decoder=majority"), mentions("orthogonal"));
}

}  // namespace fecsim
