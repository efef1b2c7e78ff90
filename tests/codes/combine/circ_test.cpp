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

TEST_CASE("CIRC delivers and flags what decoding each C1 word and then each C2 word alone does") {
  const size_t c1_corrects = GENERATE(0, 1, 2);
  const size_t c2_erasures = GENERATE(2, 4);
  const Codec circ =
      parse_codec(fmt::format("circ:frames=128,c1_corrects={},c2_erasures={}", c1_corrects, c2_erasures));
  const auto layer = [](size_t n, size_t t) {
    return parse_codec(fmt::format(R"({{"type": "reed_solomon", "q": 256, "n": {}, "k": {}, "first_root": 0, )"
                                   R"("decoder": {{"type": "bounded", "t": {}}}}})",
                                   n, n - 4, t));
  };
  SplitMix random(3);
  const size_t errors = GENERATE(20, 90, 250);
  const Received received = damaged(random, circ.code->encode(random_word(random, 256, 24 * kFrames)), 256, errors, 60);

  Word disc = received.symbols;
  std::vector<bool> flagged(disc.size());
  for (size_t place = 0; place < disc.size(); ++place) disc[place] ^= place % 16 >= 12 ? 0xFF : 0;
  for (const size_t place : received.erasures) flagged[place] = true;
  const auto decode_layer = [&](const Codec& codec, size_t delay, size_t most_flags) {
    for (size_t t = 0; t < kFrames; ++t) {
      Positions places;
      Received word;
      for (size_t j = 0; j < codec.code->shape().n; ++j) {
        places.push_back((t + delay * j + 1 - j % 2) % kFrames * 32 + j);
        word.symbols.push_back(flagged[places[j]] ? 0 : disc[places[j]]);
        if (flagged[places[j]]) word.erasures.push_back(j);
      }
      if (word.erasures.size() > most_flags) continue;
      const std::optional<Word> codeword = codec.decoder->decode(word);
      for (size_t j = 0; j < places.size(); ++j) {
        if (codeword) disc[places[j]] = (*codeword)[j];
        flagged[places[j]] = !codeword;
      }
    }
  };
  decode_layer(layer(32, c1_corrects), 0, 32);
  decode_layer(layer(28, 2), 4, c2_erasures);
  const Word expected = circ.code->message_of(disc);
  const Word expected_flags = circ.code->message_of(Word(flagged.begin(), flagged.end()));

  Scratch scratch;
  const Output output{.messages = scratch.batch(expected.size(), 8),
                      .failed = scratch.rows(kFrames),
                      .flags = scratch.rows(expected.size())};
  circ.decode(scratch.batch_of(received, 8), output);
  CHECK(Batch{output.flags}.word(0) == expected_flags);
  for (size_t i = 0; i < expected.size(); ++i)
    REQUIRE((expected_flags[i] != 0 || output.messages.symbol(i, 0) == expected[i]));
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
