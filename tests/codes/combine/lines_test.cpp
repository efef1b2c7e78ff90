#include "codes/combine/staircase.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plain_decoders.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {
namespace {

// Row `row` of a block, after that column of the block before. The stream begins with the block of zeros.
Positions staircase_line(size_t a, size_t block, size_t row) {
  Positions places;
  for (size_t i = 0; i < a; ++i) places.push_back((block * a + i) * a + row);
  for (size_t i = 0; i < a; ++i) places.push_back(((block + 1) * a + row) * a + i);
  return places;
}

struct PlainStaircase {
  PlainStaircase(const Staircase& staircase, const Received& received)
      : code(staircase), a(code.side()), stream(a * a), erased(a * a + received.symbols.size()) {
    append_to(stream, received.symbols);
    for (const size_t position : received.erasures) erased[a * a + position] = true;
  }

  Received line_at(const Positions& places) const {
    Received line{pick(stream, places)};
    for (size_t i = 0; i < places.size(); ++i) {
      if (erased[places[i]]) line.erasures.push_back(i);
    }
    return line;
  }

  void decode_line(const Positions& places, size_t fixed) {
    const std::optional<Word> word = code.line().decoder().decode(line_at(places));
    if (!word) return;
    for (size_t i = 0; i < fixed; ++i) {
      if (!erased[places[i]] && (*word)[i] != stream[places[i]]) return;
    }
    for (size_t i = fixed; i < places.size(); ++i) {
      stream[places[i]] = (*word)[i];
      erased[places[i]] = false;
    }
  }

  // Every line of the window, whether it has changed or not. Returns whether the block fails.
  bool decide(size_t oldest, size_t sweeps) {
    for (size_t sweep = 0; sweep < sweeps; ++sweep) {
      for (size_t block = oldest + code.window(); block-- > oldest;) {
        for (size_t row = 0; row < a; ++row) decode_line(staircase_line(a, block, row), block == oldest ? a : 0);
      }
    }
    for (size_t row = 0; row < a; ++row) {
      const Received line = line_at(staircase_line(a, oldest, row));
      if (!line.erasures.empty() || weight(as_linear(*code.line().code())->syndrome(line.symbols)) > 0) return true;
    }
    return false;
  }

  const Staircase& code;
  size_t a;
  Word stream;
  std::vector<bool> erased;
};

// Words with ever more damage, which fill the lanes by turns.
struct NoisyBatch {
  static constexpr size_t kWords = 6;

  NoisyBatch(const Codec& codec, size_t most_errors, size_t most_erasures) {
    const Shape& shape = codec.code->shape();
    SplitMix random(5);
    const Batch words{.bits = scratch.zero_rows(shape.trial_length()),
                      .erased = scratch.zero_rows(most_erasures > 0 ? shape.trial_length() : 0)};
    for (size_t i = 1; i <= kWords; ++i) {
      const Word sent = codec.code->encode(random_word(random, 2, shape.trial_message_length()));
      received.push_back(damaged(random, sent, 2, most_errors * i / kWords, most_erasures * i / kWords));
      for (size_t lane = i - 1; lane < kLanes; lane += kWords * 7) words.set_received(lane, received.back());
    }
    output = {scratch.batch(shape.trial_message_length(), 1), scratch.rows(shape.words_per_trial)};
    codec.decode(words, output);
  }

  static size_t last_lane_of(size_t word) { return word + (kLanes - 1 - word) / (kWords * 7) * (kWords * 7); }

  Scratch scratch;
  std::vector<Received> received;
  Output output;
};

struct LinesCase {
  const char* line;
  size_t errors;
  size_t erasures = 0;
};

}  // namespace

TEST_CASE("a staircase's window decides as a plain decoder of every line does") {
  const auto [line, errors, erasures] =
      GENERATE(LinesCase{R"("extend:code=\"bch:n=31,t=2\"")", 160},
               LinesCase{R"({"type": "shorten", "count": 4, "code": "extend:code=\"bch:n=63,t=4\""})", 560},
               LinesCase{R"({"type": "extend", "code": "hamming:r=4", "decoder": "ml"})", 50},
               LinesCase{R"("extend:code=\"bch:n=31,t=2\"")", 70, 200});
  CAPTURE(line, erasures);
  const Codec codec = parse_codec(fmt::format(
      R"({{"type": "staircase", "code": {}, "blocks": 3, "decoder": {{"type": "iterative", "window": 3, "iterations": 2}}}})",
      line));
  const Staircase& code = *as_staircase(*codec.code);
  const NoisyBatch batch(codec, errors, erasures);
  size_t failures = 0;
  for (size_t word = 0; word < NoisyBatch::kWords; ++word) {
    PlainStaircase plain(code, batch.received[word]);
    const size_t lane = NoisyBatch::last_lane_of(word);
    for (size_t block = 0; block < 3; ++block) {
      const bool fails = plain.decide(block, 2);
      REQUIRE(batch.output.failed[block][lane] == fails);
      failures += fails ? 1 : 0;
    }
    REQUIRE(batch.output.messages.word(lane) == code.message_of(WordView(plain.stream).subspan(code.shape().n)));
  }
  CHECK(failures > 0);
  CHECK(failures < 3 * NoisyBatch::kWords);
}

TEST_CASE("a product that keeps its syndromes ends as one that decodes every line") {
  const auto [line, errors, erasures] = GENERATE(LinesCase{"bch:n=63,t=2", 110}, LinesCase{"bch:n=63,t=7", 220});
  CAPTURE(line, erasures);
  const Codec codec =
      parse_codec(fmt::format(R"({{"type": "product", "rows": "{}", "columns": "bch:n=15,t=1"}})", line));
  const NoisyBatch batch(codec, errors, 0);
  for (size_t word = 0; word < NoisyBatch::kWords; ++word) {
    const std::optional<Word> plain = plain_form_of(codec)(batch.received[word]);
    const size_t lane = NoisyBatch::last_lane_of(word);
    REQUIRE(batch.output.failed[0][lane] == !plain);
    if (plain) REQUIRE(batch.output.messages.word(lane) == codec.code->message_of(*plain));
  }
  CHECK_FALSE(batch.output.failed[0][0]);
  CHECK(batch.output.failed[0][NoisyBatch::kWords - 1]);
}

}  // namespace fecsim
