#include "codes/analysis/codewords.hpp"
#include "codes/core/counters.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/list/reach.hpp"
#include "tests/support/random_words.hpp"
#include "tests/support/simulation.hpp"

namespace fecsim {
namespace {

Codec list_codec(std::string_view code, std::optional<size_t> radius) {
  return parse_codec(fmt::format(R"({{{}, "decoder": {{"type": "list"{}}}}})", code,
                                 radius ? fmt::format(R"(, "radius": {})", *radius) : ""));
}

struct Listed {
  std::optional<Word> word;
  uint64_t size;
};

Listed decode_and_count(const Codec& codec, const Received& received) {
  const Shape& shape = codec.code->shape();
  Scratch scratch;
  Counters counters;
  const Batch word = scratch.batch(shape.n, shape.width());
  const Output output{.messages = scratch.batch(shape.k, shape.width()),
                      .failed = scratch.rows(1),
                      .wanted = Row::first(1),
                      .counters = &counters,
                      .words = word.bits};
  codec.decoder->decode_messages(*codec.code, scratch.batch_of(received, shape.width()), output);
  return {output.failed[0][0] ? std::nullopt : std::optional(word.word(0)), counters.named("list_size").sum};
}

// The manual's rule.
bool is_within_radius(const Shape& shape, size_t radius, size_t errors, size_t erasures) {
  const size_t n = shape.n;
  const size_t agreements = n - erasures - errors;
  if (erasures > n - shape.k) return false;
  return agreements * agreements * n >= (n - radius) * (n - radius) * (n - erasures) ||
         (errors <= radius && 2 * errors + erasures <= n - shape.k);
}

Word random_codeword(SplitMix& random, const Code& code) {
  return code.encode(random_word(random, code.shape().q, code.shape().k));
}

}  // namespace

TEST_CASE("list finds the codewords that brute force does, and delivers one as near as that of ml") {
  const std::string code = GENERATE(
      R"("type": "reed_solomon", "n": 7, "k": 2)", R"("type": "reed_solomon", "n": 7, "k": 1)",
      R"("type": "reed_solomon", "n": 15, "k": 3, "first_root": 0, "root_step": 7)",
      R"("type": "reed_solomon", "q": 16, "n": 11, "k": 2, "first_root": 5, "field_poly": "x^4+x^3+1")",
      R"("type": "reed_solomon", "q": 11, "k": 3)", R"("type": "grs", "q": 9, "n": 9, "k": 3)",
      R"("type": "grs", "q": 2, "n": 2, "k": 1)", R"("type": "grs", "q": 8, "n": 8, "k": 4)",
      R"("type": "grs", "q": 25, "k": 2, "points": [4, 7, 0, 18, 3, 21, 9], "multipliers": [1, 5, 2, 8, 13, 7, 24])",
      R"("type": "shorten", "code": "reed_solomon:q=13,k=5", "positions": [1, 4, 10])",
      R"("type": "puncture", "code": {"type": "shorten", "code": "grs:q=13,n=13,k=4"}, "positions": [0, 7])");
  const Codec ml = parse_codec(fmt::format(R"({{{}, "decoder": "ml"}})", code));
  const Shape& shape = ml.code->shape();
  const Matrix codewords = all_codewords(*ml.code);
  SplitMix random(1);
  for (size_t radius = 0; (shape.n - radius) * (shape.n - radius) > shape.n * (shape.k - 1); ++radius) {
    const Codec list = list_codec(code, radius);
    for (size_t trial = 0; trial < (2 * radius > shape.n - shape.k ? 150 : 15); ++trial) {
      const size_t erasures = trial % 2 == 0 ? 0 : random.below(shape.n - shape.k + 2);
      const Received received =
          damaged(random, random_codeword(random, *ml.code), shape.q, random.below(shape.n - erasures + 1), erasures);
      CAPTURE(code, radius, received.symbols, received.erasures);
      size_t within = 0;
      for (size_t i = 0; i < codewords.rows(); ++i)
        within += is_within_radius(shape, radius, count_errors(received, codewords[i]), erasures) ? 1 : 0;
      const auto [word, size] = decode_and_count(list, received);
      REQUIRE(size == within);
      REQUIRE(word.has_value() == (within > 0));
      REQUIRE(word == list.decoder->decode(received));
      if (word) REQUIRE(count_errors(received, *word) == count_errors(received, *ml.decoder->decode(received)));
    }
  }
}

TEST_CASE("list settles a tie by the errors alone, whatever word was sent") {
  const Codec list = list_codec(R"("type": "grs", "q": 7, "n": 7, "k": 2)", 4);
  SplitMix random(2);
  size_t long_lists = 0;
  for (size_t trial = 0; trial < 200; ++trial) {
    const Word errors = random_word(random, 7, 7);
    const Word sent = random_codeword(random, *list.code);
    const auto plus_sent = [&](Word word) {
      for (size_t i = 0; i < word.size(); ++i) word[i] = (word[i] + sent[i]) % 7;
      return word;
    };
    const auto [word, size] = decode_and_count(list, {errors});
    long_lists += size > 1 ? 1 : 0;
    REQUIRE(list.decoder->decode({plus_sent(errors)}) == (word ? std::optional(plus_sent(*word)) : std::nullopt));
  }
  CHECK(long_lists > 100);
}

// Another codeword that near has a chance below 1e-5 in each of these.
TEST_CASE("list corrects as many errors as its radius in long codes, and fails at one more") {
  const auto [code, radius] =
      GENERATE(table<std::string, size_t>({{R"("type": "reed_solomon", "n": 63, "k": 8)", 36},
                                           {R"("type": "reed_solomon", "n": 63, "k": 8)", 40},
                                           {R"("type": "reed_solomon", "n": 255, "k": 128)", 68},
                                           {R"("type": "reed_solomon", "preset": "ccsds", "k": 10)", 20},
                                           {R"("type": "grs", "q": 257, "n": 100, "k": 20)", 52},
                                           {R"("type": "reed_solomon", "q": 65536, "n": 40, "k": 6)", 24}}));
  CAPTURE(code, radius);
  const Codec list = list_codec(code, radius);
  const size_t q = list.code->shape().q;
  SplitMix random(3);
  for (size_t trial = 0; trial < 3; ++trial) {
    const Word sent = random_codeword(random, *list.code);
    CHECK(list.decoder->decode(damaged(random, sent, q, radius, 0)) == sent);
    CHECK_FALSE(list.decoder->decode(damaged(random, sent, q, radius + 1, 0)));
  }
}

TEST_CASE("list refuses a radius with the largest that it takes, and claims no more than half the distance") {
  const std::string low_rate = R"("type": "reed_solomon", "n": 63, "k": 8)";
  CHECK_THROWS_WITH(list_codec(low_rate, 42), mentions("Johnson") && mentions("largest practical is 41"));
  CHECK_THROWS_WITH(list_codec(R"("type": "reed_solomon", "n": 255, "k": 223)", 17),
                    mentions("too long") && mentions("largest practical is 16"));
  CHECK_THROWS_WITH(list_codec(R"("type": "bch", "n": 15, "k": 5)", {}), mentions(R"("list" needs)"));
  const Guarantee guarantee = list_codec(low_rate, 41).decoder->guarantee();
  CHECK(guarantee.t == 27);
  CHECK(guarantee.beyond == Guarantee::Beyond::unknown);
}

// In RS(32,8), these are the first at which the terms of Q outnumber the 16 m (m + 1) conditions.
TEST_CASE("the multiplicity is the least that reaches the radius") {
  const ListReach reach{.q = 32, .n = 32, .k = 8};
  CHECK(reach.johnson_radius() == 17);
  for (const auto& [radius, multiplicity] : {std::pair<size_t, size_t>{14, 1}, {15, 2}, {16, 4}, {17, 120}})
    CHECK(reach.interpolation(radius, 0)->multiplicity == multiplicity);
}

}  // namespace fecsim
