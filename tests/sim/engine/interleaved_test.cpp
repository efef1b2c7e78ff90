#include "codes/core/wrapper.hpp"
#include "codes/positions/position_map.hpp"
#include "sim/estimate/interval.hpp"
#include "sim/link/trials.hpp"
#include "sim/theory/theory.hpp"
#include "tests/support/random_words.hpp"
#include "tests/support/simulation.hpp"
#include "tests/support/statistics.hpp"

namespace fecsim {
namespace {

constexpr const char* kBursty =
    R"({"type": "gilbert_elliott", "p_gb": 0.005, "p_bg": 0.05, "p_good": 0, "p_bad": 0.5})";

// The chance of two or more hits among seven bits of that channel, `stride` apart, summed over all state sequences.
double hamming_rate(size_t stride) {
  const double bad = 0.005 / 0.055;
  const double memory = std::pow(1 - 0.055, stride);
  double rate = 0;
  for (unsigned states = 0; states < 128; ++states) {
    double probability = 1;
    for (size_t i = 0; i < 7; ++i) {
      const double next_bad = i == 0 ? bad : bad + memory * ((states >> (i - 1) & 1) - bad);
      probability *= (states >> i & 1) != 0 ? next_bad : 1 - next_bad;
    }
    rate += probability * binomial_tail(std::popcount(states), 1, 0.5);
  }
  return rate;
}

std::string interleaved_hamming(size_t depth, const char* kind = "block") {
  return fmt::format(R"({{"type": "interleave", "code": "hamming:r=3", "depth": {}, "kind": "{}"}})", depth, kind);
}

std::string refusal_of(const std::string& code) {
  try {
    parse_codec(code);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

}  // namespace

TEST_CASE("every interleaver uses each place once, and knows the worst share of a burst") {
  for (size_t length = 1; length <= 8; ++length) {
    for (size_t depth = 1; depth <= 8; ++depth) {
      for (const char* kind : {"block", "convolutional", "random"}) {
        if (length * depth == 1) continue;
        const auto code = parse_code(fmt::format(
            R"({{"type": "interleave", "code": "uncoded:k={}", "depth": {}, "kind": "{}"}})", length, depth, kind));
        const PositionMap order =
            code->wrapper() != nullptr ? *code->wrapper()->positions() : PositionMap::identity(length);
        Word owners(length * depth);
        for (size_t i = 0; i < owners.size(); ++i) owners[i] = 1 + i / length;
        Word sent;
        for (const size_t position : order.sent()) sent.push_back(owners[position]);
        REQUIRE(std::ranges::is_permutation(sent, owners));
        for (size_t span = 1; span <= sent.size(); ++span) {
          size_t most = 0;
          for (size_t first = 0; first + span <= sent.size(); ++first) {
            for (Symbol owner = 1; owner <= depth; ++owner)
              most = std::max<size_t>(most, std::ranges::count(WordView(sent).subspan(first, span), owner));
          }
          REQUIRE(order.share_of({.errors = span, .span = span}).errors == most);
        }
      }
    }
  }
}

TEST_CASE("depth 8 lets Hamming words survive a burst of 8, and one of 9 spoils one word") {
  const std::string code = interleaved_hamming(8, GENERATE("block", "convolutional"));
  CHECK(parse_codec(code).decoder->survives({.errors = 8, .span = 8}));
  CHECK_FALSE(parse_codec(code).decoder->survives({.errors = 9, .span = 9}));
  CHECK(simulate(code, R"({"type": "burst", "length": 8, "p": 1})", 8000).word_errors.sum == 0);
  CHECK(simulate(code, R"({"type": "burst", "length": 9, "p": 1})", 8000).word_errors.sum == 1000);
}

TEST_CASE("a decoder named on an interleaver or inside it decodes each word") {
  const Codec codec =
      parse_codec(GENERATE(R"({"type": "interleave", "code": "repetition:n=4", "depth": 2, "decoder": "ml"})",
                           R"({"type": "interleave", "code": "repetition:n=4,decoder=ml", "depth": 2})"));
  CHECK(codec.decoder_name == "ml");
  CHECK(codec.decoder->decode({{1, 1, 1, 1, 0, 0, 0, 0}}).has_value());
  CHECK(parse_codec(codec.json).decoder_name == "ml");
}

TEST_CASE("the exact rate of interleaved words on a Markov channel is the sum over its state sequences") {
  const size_t depth = GENERATE(1, 2, 7, 20);
  const Plan plan =
      plan_of(interleaved_hamming(depth, GENERATE("block", "convolutional")), kBursty, R"("max_words": 1)");
  CHECK_THAT(theory_of(plan)[0].find("wer_exact")->front(), WithinRel(hamming_rate(depth), 1e-9));
}

TEST_CASE("95% intervals cover the exact rate of interleaved words on a Gilbert-Elliott channel") {
  const double exact = hamming_rate(8);
  const Plan plan = plan_of(interleaved_hamming(8), kBursty, R"("max_words": 1)");
  const Curve& curve = plan.curves[0];
  const uint64_t trials = GENERATE(100, 2000);
  const int runs = 2000;
  const double least = 0.95 * runs - 5 * std::sqrt(runs * 0.95 * 0.05);
  int covered = 0;
  int covered_as_if_independent = 0;
  const auto covers = [&](const Estimate& rate) { return rate.low <= exact && exact <= rate.high ? 1 : 0; };
  for (int seed = 0; seed < runs; ++seed) {
    const Tally tally = run_trials(curve.codec, curve.points[0], seed, 0, trials);
    covered += covers(estimate_rates(tally, curve.codec.code->shape(), 0.95).wer);
    covered_as_if_independent +=
        covers(clopper_pearson(static_cast<double>(tally.word_errors.sum), static_cast<double>(8 * trials), 0.95));
  }
  CHECK(covered >= least);
  CHECK(covered_as_if_independent < least);
}

TEST_CASE("staged decoding over a perfect inner code fails as the binomial law says, at any depth") {
  const Tally tally = simulate(
      fmt::format(
          R"({{"type": "concatenate", "outer": "reed_solomon:n=15,k=11", "inner": "hamming:r=3", "depth": {}}})",
          GENERATE(1, 4)),
      R"({"type": "bsc", "p": 0.05})", 200000);
  check_five_sigma(tally.word_errors.sum, 200000, binomial_tail(15, 2, binomial_tail(7, 1, 0.05)));
}

TEST_CASE("gmd corrects half the product distance, where staged decoding is misled") {
  const char* code = R"({{"type": "concatenate", "outer": "reed_solomon:n=15,k=11", "inner": "hamming:r=3", )"
                     R"("decoder": "{}"}})";
  const Codec gmd = parse_codec(fmt::format(fmt::runtime(code), "gmd"));
  const Codec staged = parse_codec(fmt::format(fmt::runtime(code), "staged"));
  CHECK(gmd.decoder->guarantee().t == 7);
  CHECK(staged.decoder->guarantee().t == 5);
  SplitMix random(1);
  const Word sent = gmd.code->encode(random_word(random, 2, 44));
  // Seven errors crowded into three or four inner words.
  for (size_t round = 0; round < 300; ++round) {
    Word received = sent;
    const Word errors = damaged(random, Word(21 + round % 2 * 7), 2, 7, 0).symbols;
    for (size_t i = 0; i < errors.size(); ++i) received[i] ^= errors[i];
    REQUIRE(decode_trial(*gmd.code, *gmd.decoder, {received}).word == sent);
  }
  Word received = sent;
  for (const size_t i : {0, 1, 7, 8, 14, 15}) received[i] ^= 1;
  CHECK(staged.decoder->decode({received}) != sent);
}

TEST_CASE("symbol j of a Justesen word is (a, alpha^j a)") {
  const Word word = parse_code("justesen:m=2,k=1")->encode(Word{0, 1});
  // The outer word is 1 1 1, and the powers of alpha in GF(4) are 1, 2 and 3.
  CHECK(word == Word{0, 1, 0, 1, 0, 1, 1, 0, 0, 1, 1, 1});
}

TEST_CASE("parts that do not fit are refused with the place and a way out") {
  const auto refuses = [](const char* code, const char* place, const char* way_out) {
    const std::string text = refusal_of(code);
    CAPTURE(text);
    CHECK(text.find(place) != std::string::npos);
    CHECK(text.find(way_out) != std::string::npos);
  };
  refuses(R"({"type": "concatenate", "outer": "reed_solomon:n=254,k=222", "inner": "golay"})",
          "depth:", "multiple of 3");
  refuses(R"({"type": "concatenate", "outer": "reed_solomon:n=63,k=55", "inner": "golay"})", "depth:", "multiple of 2");
  refuses(R"({"type": "concatenate", "outer": "golay:q=3", "inner": "golay"})", "inner:", "q = 3");
  refuses(R"({"type": "interleave", "code": "hamming:r=10", "depth": 2000})", "depth:", "the most is 1025");
}

}  // namespace fecsim
