#include "codes/decoders/algorithms.hpp"

#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/minimum_distance.hpp"
#include "codes/decoders/named.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/contract.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {
namespace {

LinearCode random_code(size_t n, size_t k, size_t q = 2) {
  SplitMix random(n + k);
  LinearCode code(SystematicForm::from_generator(Field::of(q), random_matrix(random, q, k, n)));
  code.set_distance({.exact = minimum_distance(code).most});
  return code;
}

}  // namespace

TEST_CASE("each general method keeps the contract, also where another would be chosen") {
  const auto [n, k] = GENERATE(std::pair(9, 5), std::pair(20, 7), std::pair(27, 9));
  const LinearCode code = random_code(n, k);
  const Guarantee guarantee =
      Guarantee::up_to(*code.distance().exact, GENERATE(Guarantee::Beyond::fails, Guarantee::Beyond::nearest));
  const auto method = GENERATE(by_search, by_coset_table, by_information_sets)(code, guarantee);
  REQUIRE(method);
  check_decoder_contract(code, *method->make());
}

TEST_CASE("each general method keeps the contract over larger alphabets") {
  const auto [n, k, q] = GENERATE(table<int, int, int>({{12, 4, 3}, {9, 3, 4}, {7, 2, 5}, {6, 2, 9}, {6, 2, 13}}));
  CAPTURE(n, k, q);
  const LinearCode code = random_code(n, k, q);
  const Guarantee guarantee =
      Guarantee::up_to(*code.distance().exact, GENERATE(Guarantee::Beyond::fails, Guarantee::Beyond::nearest));
  const auto method = GENERATE(by_search, by_coset_table, by_information_sets)(code, guarantee);
  REQUIRE(method);
  check_decoder_contract(code, *method->make());
}

TEST_CASE("one error is found by the direction of its syndrome, beside an erasure too") {
  const LinearCode code = random_code(5, 2, GENERATE(49, 64, 101));
  REQUIRE(code.distance().exact >= 3U);
  const auto method = by_single_error(code, Guarantee::up_to(*code.distance().exact, Guarantee::Beyond::fails));
  REQUIRE(method);
  check_decoder_contract(code, *method->make());
}

TEST_CASE("repetition, parity and Hamming codes over large alphabets take errors and erasures") {
  const auto code = parse_code(GENERATE("repetition:n=301,q=65521", "parity:k=500,q=65521", "hamming:r=2,q=256",
                                        "hamming:r=3,q=65521,k=500", "hamming:r=3,q=256,k=20000"));
  const Shape& shape = code->shape();
  const size_t d = *code->distance().exact;
  SplitMix random(1);
  const Word sent = code->encode(random_word(random, shape.q, shape.k));
  CHECK(decode_trial(*code, *bounded_decoder(*code), damaged(random, sent, shape.q, (d - 1) / 2, 0)).word == sent);
  CHECK(decode_trial(*code, *erasure_decoder(*code), damaged(random, sent, shape.q, 0, d - 1)).word == sent);
}

TEST_CASE("codes too large to list are decoded to half their distance") {
  const auto [n, k] = GENERATE(std::pair(60, 24), std::pair(100, 24), std::pair(150, 130));
  const LinearCode code = random_code(n, k);
  check_decoder_contract(code, *bounded_decoder(code));
}

TEST_CASE("erasures are solved in a code too large for the batch kernel") {
  SplitMix random(1);
  const LinearCode code(SystematicForm::from_generator(Field::binary(), random_matrix(random, 2, 300, 600)));
  const Word sent = code.encode(random_word(random, 2, 300));
  const auto decoder = erasure_decoder(code);
  CHECK(decode_trial(code, *decoder, damaged(random, sent, 2, 0, 270)).word == sent);
  CHECK(decode_trial(code, *decoder, damaged(random, sent, 2, 0, 301)).status == Decoded::Status::failed);
  CHECK_THROWS_WITH(bounded_decoder(code), mentions(R"(declare "d")"));
  CHECK_THROWS_WITH(nearest_decoder(code), mentions("not feasible"));
}

TEST_CASE("a lower t limits the errors and leaves the erasures") {
  const Codec codec = parse_codec(R"({"type": "golay", "decoder": {"type": "bounded", "t": 1}})");
  CHECK(codec.decoder->guarantee().covers(1, 4));
  CHECK_FALSE(codec.decoder->guarantee().covers(2, 0));
  check_decoder_contract(*codec.code, *codec.decoder, plain_form_of(codec));
}

}  // namespace fecsim
