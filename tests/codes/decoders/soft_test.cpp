#include "channels/awgn.hpp"
#include "codes/analysis/codewords.hpp"
#include "codes/decoders/soft/reliability.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {
namespace {

struct Trial {
  Word sent;
  Received received;
  std::optional<Word> decoded;
};

// Sends a batch through noise, and checks that every target and the plain form decode it alike.
std::vector<Trial> trials_of(const Codec& codec, double esn0, std::optional<size_t> bits = {}) {
  const Shape& shape = codec.code->shape();
  REQUIRE(codec.decoder->input() == Input::values);
  SplitMix source(3);
  std::vector<Word> sent(kLanes);
  for (Word& word : sent) word = codec.code->encode(random_word(source, shape.message_q, shape.trial_message_length()));
  Scratch scratch;
  Batch words = scratch.batch(shape.trial_length(), shape.width());
  words.soft = scratch.array<PerLane<float>>(words.bits.size());
  words.set_words(sent);
  RandomStream random({.seed = 1});
  GaussianNoise(esn0, bits).add_to(words, 1, random);

  std::vector<Trial> trials;
  for (size_t lane = 0; lane < 40; ++lane) {
    const Received received = words.received(13 * lane);
    trials.push_back({sent[13 * lane], received, codec.decoder->decode(received)});
  }
  const Rows received = scratch.copy_of(words.bits);
  const Rows failed = scratch.rows(1);
  on_every_target([&] {
    std::ranges::copy(received, words.bits.begin());
    codec.decoder->decode_batch(words, failed);
    for (size_t lane = 0; lane < trials.size(); ++lane) {
      REQUIRE(failed[0][13 * lane] == !trials[lane].decoded);
      REQUIRE(words.word(13 * lane) == trials[lane].decoded.value_or(trials[lane].received.symbols));
    }
  });
  return trials;
}

double squared_distance(const Received& received, WordView word) {
  double sum = 0;
  for (size_t bit = 0; bit < received.soft.size(); ++bit) {
    const double offset = received.soft[bit] - (bit_of(word, received.soft.size() / word.size(), bit) ? -1.0 : 1.0);
    sum += offset * offset;
  }
  return sum;
}

// The decoder must deliver a codeword as near as any that `is_found`, and fail if there is none.
template <class IsFound>
void check_nearest_among(const std::string& text, const IsFound& is_found, std::optional<size_t> bits = {}) {
  CAPTURE(text);
  const Codec codec = parse_codec(text);
  const Matrix codewords = all_codewords(*codec.code);
  for (const auto& [sent, received, decoded] : trials_of(codec, 0.5, bits)) {
    double least = INFINITY;
    for (size_t i = 0; i < codewords.rows(); ++i) {
      if (is_found(received, codewords[i])) least = std::min(least, squared_distance(received, codewords[i]));
    }
    REQUIRE(decoded.has_value() == std::isfinite(least));
    if (!decoded) continue;
    REQUIRE(codec.code->encode(codec.code->message_of(*decoded)) == *decoded);
    REQUIRE_THAT(squared_distance(received, *decoded), WithinAbs(least, 1e-4));
  }
}

// The symbols in which `word` differs from the signs, leaving out the `skipped` least reliable.
size_t errors_outside(const Received& received, WordView word, size_t skipped) {
  const size_t width = received.soft.size() / word.size();
  std::vector<float> sizes(word.size(), INFINITY);
  for (size_t bit = 0; bit < received.soft.size(); ++bit) {
    sizes[bit / width] = std::min(sizes[bit / width], std::abs(received.soft[bit]));
  }
  size_t errors = 0;
  for (size_t i = 0; i < word.size(); ++i) {
    if (word[i] == received.symbols[i]) continue;
    const size_t rank = std::ranges::count_if(sizes, [&](float size) { return size < sizes[i]; });
    errors += rank >= skipped ? 1 : 0;
  }
  return errors;
}

size_t word_errors(const std::vector<Trial>& trials) {
  return std::ranges::count_if(trials, [](const Trial& trial) { return trial.decoded != trial.sent; });
}

}  // namespace

TEST_CASE("ml, and osd of full order, deliver the codeword that is nearest in Euclidean distance") {
  const auto any = [](const Received&, WordView) { return true; };
  for (const std::string code :
       {"hadamard:n=32", "repetition:n=9", "hamming:r=3", "hamming:r=4", "parity:k=10", "uncoded:k=9", "golay:q=2",
        "reed_solomon:q=8,n=7,k=4", "reed_solomon:q=4,n=3,k=2", "crc:model=CRC-5/USB,k=11"}) {
    check_nearest_among(code + ",decoder=ml", any);
  }
  check_nearest_among("hamming:r=4,decoder=ml", any, 2);
  check_nearest_among(
      R"({"type": "puncture", "code": {"type": "hadamard", "n": 16}, "positions": [3], "decoder": "ml"})", any);
  check_nearest_among(R"({"type": "bch", "n": 15, "t": 2, "decoder": {"type": "osd", "order": 7}})", any);
}

TEST_CASE("chase delivers the nearest codeword within the radius outside its flipped bits") {
  check_nearest_among(R"({"type": "bch", "n": 15, "t": 2, "decoder": {"type": "chase", "positions": 3}})",
                      [](const Received& received, WordView word) { return errors_outside(received, word, 3) <= 2; });
  CHECK(word_errors(trials_of(parse_codec("reed_solomon:q=16,n=15,k=9,decoder=chase"), 3.5, 3)) == 0);
}

TEST_CASE("gmd delivers the nearest codeword that some number of erasures brings within the radius") {
  const auto is_found = [](const Received& received, WordView word) {
    for (size_t erased = 0; erased < 5; ++erased) {
      if (2 * errors_outside(received, word, erased) + erased < 5) return true;
    }
    return false;
  };
  check_nearest_among("reed_solomon:q=8,n=7,k=3,decoder=gmd", is_found);
  check_nearest_among("bch:n=15,t=2,decoder=gmd", is_found);
}

TEST_CASE("osd of order 1 on a parity code is Wagner's rule") {
  for (const Trial& trial :
       trials_of(parse_codec(R"({"type": "parity", "k": 70, "decoder": {"type": "osd", "order": 1}})"), 1)) {
    Word word = trial.received.symbols;
    const auto& soft = trial.received.soft;
    word[std::ranges::min_element(soft, {}, [](float y) { return std::abs(y); }) - soft.begin()] ^= weight(word) % 2;
    CHECK(trial.decoded == word);
  }
}

TEST_CASE("soft values help gmd on a concatenated code") {
  const Codec codec =
      parse_codec(R"({"type": "concatenate", "outer": {"type": "reed_solomon", "q": 16, "n": 15, "k": 9},
    "inner": {"type": "hamming", "r": 3, "decoder": "ml"}, "decoder": "gmd"})");
  std::vector<Trial> trials = trials_of(codec, 0.7);
  const size_t soft_errors = word_errors(trials);
  for (Trial& trial : trials) trial.decoded = codec.decoder->decode({trial.received.symbols});
  CHECK(2 * soft_errors < word_errors(trials));
}

TEST_CASE("ml refuses soft values where it could only decode their signs") {
  const Codec codec = parse_codec("hamming:r=13,decoder=ml");
  CHECK_THROWS_WITH(codec.decoder->traits().prepare_for_soft_input(), mentions("not feasible"));
}

}  // namespace fecsim
