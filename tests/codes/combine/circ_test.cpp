#include "codes/algebra/field.hpp"
#include "codes/core/scratch.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {
namespace {

constexpr size_t kFrames = 128;

struct Played {
  Word sent;
  std::vector<Word> delivered;
  std::vector<Row> flags;
};

// Lane i has `length` bytes spoilt from byte i * `step` on.
Played play(const std::string& options, size_t length, size_t step, bool erase = false) {
  const Codec codec = parse_codec("circ:frames=128" + options);
  SplitMix random(1);
  Played played{random_word(random, 256, 24 * kFrames), {}, std::vector<Row>(24 * kFrames)};
  Scratch scratch;
  Batch disc = scratch.batch(32 * kFrames, 8);
  disc.erased = scratch.zero_rows(disc.length());
  std::vector<Word> words(kLanes, codec.code->encode(played.sent));
  for (size_t lane = 0; lane < kLanes; ++lane) {
    for (size_t i = 0; i < length; ++i) {
      const size_t place = (lane * step + i) % disc.length();
      words[lane][place] = erase ? 0 : words[lane][place] ^ (1 + random.below(255));
      disc.erased[place].set(lane, erase);
    }
  }
  disc.set_words(words);
  const Batch messages = scratch.batch(played.sent.size(), 8);
  codec.decode(
      disc, {.messages = messages, .failed = scratch.rows(codec.code->shape().words_per_trial), .flags = played.flags});
  played.delivered = messages.words();
  return played;
}

Row flagged_lanes(const Played& played) {
  Row lanes{};
  for (const Row& row : played.flags) lanes |= row;
  return lanes;
}

bool repaired(const Played& played) {
  return !flagged_lanes(played).any() && played.delivered == std::vector<Word>(kLanes, played.sent);
}

}  // namespace

TEST_CASE("a CIRC trial has the delays, checks and inversions of a disc") {
  constexpr size_t kColumns[] = {0, 1, 6, 7, 16, 17, 22, 23, 2, 3, 8, 9, 18, 19, 24, 25, 4, 5, 10, 11, 20, 21, 26, 27};
  const Field field(2, {1, 0, 1, 1, 1, 0, 0, 0, 1});
  SplitMix random(2);
  const Word audio = random_word(random, 256, 24 * kFrames);
  const Word disc = parse_code("circ:frames=128")->encode(audio);
  const auto v = [&](size_t t, size_t j) {
    return disc[(j % 2 == 0 ? t + 1 : t) % kFrames * 32 + j] ^ (j % 16 >= 12 ? 0xFF : 0);
  };
  const auto u = [&](size_t t, size_t j) { return v(t + 4 * j, j); };
  for (size_t t = 0; t < kFrames; ++t) {
    for (size_t i = 0; i < 24; ++i) REQUIRE(u(i % 8 < 4 ? t + 2 : t, kColumns[i]) == audio[24 * t + i]);
    for (int r = 0; r < 4; ++r) {
      Symbol c1 = 0;
      Symbol c2 = 0;
      for (size_t j = 0; j < 32; ++j) c1 = field.multiply(c1, field.exp(r)) ^ v(t, j);
      for (size_t j = 0; j < 28; ++j) c2 = field.multiply(c2, field.exp(r)) ^ u(t, j);
      REQUIRE((c1 | c2) == 0);
    }
  }
}

TEST_CASE("CIRC repairs a burst of up to 455 bytes at every offset, and 15 aligned frames") {
  CHECK(repaired(play("", 451, 1)));
  CHECK(repaired(play("", 455, 1)));
  CHECK(repaired(play("", 480, 32)));
  CHECK(repaired(play("", 480, 32, true)));
  CHECK_FALSE(repaired(play("", 456, 1)));
  CHECK_FALSE(repaired(play(",c2_erasures=3", 451, 1)));
}

TEST_CASE("CIRC's C1 fills four erasures with no help from C2") { CHECK(repaired(play(",c2_erasures=0", 4, 1, true))); }

TEST_CASE("past its limit CIRC flags every wrong byte, and far from all the bytes of a failed C2 word") {
  const Played played = play("", 1000, 1);
  CHECK(flagged_lanes(played) == Row::filled(true));
  size_t missed = 0;
  size_t flags = 0;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    for (size_t i = 0; i < played.sent.size(); ++i) {
      flags += played.flags[i][lane] ? 1 : 0;
      missed += played.delivered[lane][i] != played.sent[i] && !played.flags[i][lane] ? 1 : 0;
    }
  }
  CHECK(missed == 0);
  CHECK(flags <= kLanes * 34 * 24);  // 1000 bytes touch at most 34 C1 words
}

}  // namespace fecsim
