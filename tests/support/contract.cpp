#include "tests/support/contract.hpp"

#include "codes/analysis/codewords.hpp"
#include "codes/core/digit_ring.hpp"
#include "codes/core/error.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/rows.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {
namespace {

using Beyond = Guarantee::Beyond;

bool is_small(const Code& code) {
  return can_list_codewords(code) && code_size(code.shape()) * static_cast<double>(code.shape().n) <= 1 << 17;
}

// Long codes get fewer lanes, which keeps the plain decoders quick.
size_t lanes_for(const Code& code) { return std::clamp<size_t>(8000 / code.shape().trial_length(), 8, kLanes); }

Word random_message(SplitMix& random, const Code& code) {
  while (true) {
    Word message = random_word(random, code.shape().message_q, code.shape().trial_message_length());
    if (is_issued(code, message)) return message;
  }
}

struct Outcome {
  std::vector<Word> words;
  Row failed{};

  friend bool operator==(const Outcome&, const Outcome&) = default;
};

// `decode_messages` fails where `decode_batch` did, and elsewhere gives the messages of its words.
void check_messages(const Code& code, const Decoder& decoder, const Batch& received, const Batch& decoded,
                    ConstRows failed) {
  const Shape& shape = code.shape();
  Scratch scratch;
  const Output output{scratch.batch(shape.trial_message_length(), shape.message_width()), scratch.rows(failed.size())};
  const Batch expected = scratch.batch_like(output.messages, output.messages.length());
  decoder.decode_messages(code, received, output);
  code.read_messages(decoded, expected);
  REQUIRE(std::ranges::equal(output.failed, failed));
  Row differs{};
  for (size_t i = 0; i < expected.bits.size(); ++i) {
    const Row excused = decoder.traits().keeps_estimates ? failed[i * failed.size() / expected.bits.size()] : Row{};
    differs |= (expected.bits[i] ^ output.messages.bits[i]) & ~excused;
  }
  REQUIRE_FALSE(differs.any());
}

Outcome decode_together(const Code& code, const Decoder& decoder, const std::vector<Received>& received,
                        bool erasure_flags) {
  const Shape& shape = code.shape();
  Scratch scratch;
  const Batch batch{.bits = scratch.rows(shape.trial_length() * shape.width()),
                    .width = shape.width(),
                    .erased = scratch.zero_rows(erasure_flags ? shape.trial_length() : 0)};
  batch.set_words(std::vector<Word>(kLanes, code.encode(Word(shape.trial_message_length()))));
  for (size_t lane = 0; lane < received.size(); ++lane) batch.set_received(lane, received[lane]);
  const Rows failed = scratch.rows(shape.words_per_trial);
  Batch copy = batch;
  copy.bits = scratch.copy_of(batch.bits);
  decoder.decode_batch(batch, failed);
  check_messages(code, decoder, copy, batch, failed);
  Outcome outcome{batch.words()};
  for (const Row& row : failed) outcome.failed |= row;
  return outcome;
}

// Calls `visit` with `received` and with every further damage, from `first` on, that the guarantee covers.
template <class Visit>
void for_each_covered(Received& received, size_t first, size_t errors, size_t q, const Guarantee& guarantee,
                      const Visit& visit) {
  if (!guarantee.covers(errors, received.erasures.size())) return;
  visit(received);
  for (size_t i = first; i < received.symbols.size(); ++i) {
    const Symbol sent = received.symbols[i];
    for (Symbol step = 1; step < q; ++step) {
      received.symbols[i] = (sent + step) % q;
      for_each_covered(received, i + 1, errors + 1, q, guarantee, visit);
    }
    received.symbols[i] = 0;
    received.erasures.push_back(i);
    for_each_covered(received, i + 1, errors, q, guarantee, visit);
    received.erasures.pop_back();
    received.symbols[i] = sent;
  }
}

double patterns_covered(const Shape& shape, const Guarantee& guarantee) {
  double patterns = 0;
  for (size_t errors = 0; errors <= guarantee.t && patterns < 1e9; ++errors) {
    patterns += sphere_size(shape.q, shape.n, errors) * ball_size(2, shape.n - errors, guarantee.d - 1 - 2 * errors);
  }
  return patterns;
}

// Every pattern where they are few, or else every error pattern where those are; and samples of every mix.
void check_guarantee(const Code& code, const Decoder& decoder, SplitMix& random) {
  constexpr double kFewPatterns = 30000;
  const Shape& shape = code.shape();
  const Guarantee& guarantee = decoder.guarantee();
  std::vector<Received> waiting;
  Word sent = code.encode(random_message(random, code));
  const auto flush = [&] {
    const Outcome outcome = decode_together(code, decoder, waiting, true);
    REQUIRE_FALSE(outcome.failed.any());
    REQUIRE(std::all_of(outcome.words.begin(), outcome.words.begin() + waiting.size(),
                        [&](const Word& word) { return word == sent; }));
    waiting.clear();
  };
  const auto add = [&](const Received& received) {
    waiting.push_back(received);
    if (waiting.size() == kLanes) flush();
  };

  Received received{sent};
  if (shape.words_per_trial == 1 && shape.n <= 128) {
    const bool all = patterns_covered(shape, guarantee) <= kFewPatterns;
    if (all ||
        (ball_size(shape.q, shape.n, guarantee.t) <= kFewPatterns && patterns_covered(shape, guarantee) <= 1e6)) {
      for_each_covered(received, 0, 0, shape.q, guarantee, [&](const Received& pattern) {
        if (all || pattern.erasures.empty()) add(pattern);
      });
    }
  }
  flush();
  for (size_t errors = 0; errors <= guarantee.t; ++errors) {
    const size_t most_erasures = guarantee.d - 1 - 2 * errors;
    for (size_t erasures = 0; erasures <= most_erasures; ++erasures) {
      const bool at_edge = erasures == 0 || erasures == most_erasures;
      for (size_t i = 0; i < (at_edge ? 2 : guarantee.d <= 16 ? 1 : 0); ++i)
        add(damaged(random, sent, shape.q, errors, erasures));
    }
  }
  flush();
}

void check_against_brute_force(const Guarantee& guarantee, const Matrix& codewords, const Received& received,
                               const std::optional<Word>& delivered) {
  size_t least = SIZE_MAX;
  size_t fitting = 0;
  for (size_t i = 0; i < codewords.rows(); ++i) {
    const size_t errors = count_errors(received, codewords[i]);
    least = std::min(least, errors);
    fitting += errors == 0 ? 1 : 0;
  }
  if (guarantee.beyond == Beyond::fails)
    REQUIRE(delivered.has_value() == guarantee.covers(least, received.erasures.size()));
  if (guarantee.beyond == Beyond::solves) REQUIRE(delivered.has_value() == (fitting == 1));
  if (guarantee.beyond != Beyond::unknown && delivered) REQUIRE(count_errors(received, *delivered) == least);
}

void check_beyond_guarantee(const Code& code, const Decoder& decoder, const PlainForm& plain, SplitMix& random,
                            bool erasing) {
  const Shape& shape = code.shape();
  const Guarantee& guarantee = decoder.guarantee();
  const size_t n = shape.trial_length();
  std::vector<Received> received;
  for (size_t lane = 0; lane < lanes_for(code); ++lane) {
    const size_t reach = lane % 8 == 7 ? n : std::min(n, (guarantee.d + 2) * shape.words_per_trial);
    const size_t erasures = erasing && lane % 4 != 0 ? random.below(reach + 1) : 0;
    const size_t errors = erasing && lane % 4 == 1 ? 0 : random.below(reach - erasures + 1);
    received.push_back(damaged(random, code.encode(random_message(random, code)), shape.q, errors, erasures));
  }
  const Outcome outcome = decode_together(code, decoder, received, erasing);
  on_every_target([&] { REQUIRE(decode_together(code, decoder, received, erasing) == outcome); });

  const Matrix codewords = is_small(code) ? all_codewords(code) : Matrix();
  for (size_t lane = 0; lane < received.size(); ++lane) {
    CAPTURE(received[lane].symbols, received[lane].erasures);
    const std::optional<Word> delivered = plain(received[lane]);
    REQUIRE(outcome.failed[lane] == !delivered);
    if (delivered || shape.words_per_trial == 1)
      REQUIRE(outcome.words[lane] == delivered.value_or(received[lane].symbols));
    if (delivered) REQUIRE(code.encode(code.message_of(*delivered)) == *delivered);
    if (shape.words_per_trial > 1) continue;
    if (guarantee.beyond == Beyond::nearest) REQUIRE(delivered);
    if (guarantee.beyond == Beyond::fails && delivered) {
      REQUIRE(guarantee.covers(count_errors(received[lane], *delivered), received[lane].erasures.size()));
    }
    if (codewords.rows() > 0 && lane < 64) check_against_brute_force(guarantee, codewords, received[lane], delivered);
  }
}

// Values of every size, with none at all in one word, certainty in the next, and noise in the rest.
Batch soft_batch(const std::vector<Word>& sent, const Shape& shape, SplitMix& random, Scratch& scratch) {
  Batch words = scratch.batch(shape.trial_length(), shape.width());
  words.set_words(sent);
  words.soft = scratch.array<PerLane<float>>(words.bits.size());
  for (size_t bit = 0; bit < words.bits.size(); ++bit) {
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const float noisy = 3 + static_cast<float>(lane % 8) * (static_cast<float>(random.below(2001)) / 1000.5F - 1);
      const float size = lane == 0 ? 0 : lane == 1 ? 1000 : lane < sent.size() ? noisy : 1;
      words.soft[bit][lane] = words.bits[bit][lane] ? -size : size;
      words.bits[bit].set(lane, words.soft[bit][lane] < 0);
    }
  }
  return words;
}

// What a bit is told of itself is a number, and on clean words it never speaks against the truth.
void check_soft_output(const Code& code, const Decoder& decoder, const Batch& words) {
  std::vector<PerLane<float>> extrinsic(words.soft.size());
  Scratch scratch;
  Batch copy = words;
  copy.bits = scratch.copy_of(words.bits);
  const Shape& shape = code.shape();
  decoder.decode_messages(code, copy,
                          {.messages = scratch.batch(shape.trial_message_length(), shape.message_width()),
                           .failed = scratch.rows(shape.words_per_trial),
                           .extrinsic = extrinsic});
  for (size_t bit = 0; bit < extrinsic.size(); ++bit) {
    REQUIRE(std::ranges::none_of(extrinsic[bit].slots, [](float llr) { return std::isnan(llr); }));
    REQUIRE(extrinsic[bit][8] * words.soft[bit][8] >= 0);
  }
}

// Each word has one outcome: on every target, alone or in a batch, and as a word or as a message.
void check_soft_input(const Code& code, const Decoder& decoder, const PlainForm& plain, SplitMix& random) {
  constexpr size_t kWords = 16;
  const Shape& shape = code.shape();
  std::vector<Word> sent(kWords);
  for (Word& word : sent) word = code.encode(random_message(random, code));
  Scratch scratch;
  const Batch received = soft_batch(sent, shape, random, scratch);
  const auto copy = [&] {
    Batch words = received;
    words.bits = scratch.copy_of(received.bits);
    return words;
  };
  std::optional<Outcome> first;
  on_every_target([&] {
    const Batch words = copy();
    const Rows failed = scratch.rows(shape.words_per_trial);
    decoder.decode_batch(words, failed);
    if (!first) check_messages(code, decoder, copy(), words, failed);
    const Outcome outcome{words.words(), or_all(failed)};
    if (!first) first = outcome;
    REQUIRE(outcome == first);
  });
  for (size_t lane = 0; lane < kWords; ++lane) {
    CAPTURE(lane);
    const std::optional<Word> delivered = plain(received.received(lane));
    REQUIRE(first->failed[lane] == !delivered);
    if (delivered) REQUIRE(code.encode(code.message_of(*delivered)) == first->words[lane]);
    if (lane == 1 || lane == 8) REQUIRE(delivered == sent[lane]);
  }
  if (decoder.traits().gives_extrinsic) check_soft_output(code, decoder, received);
}

// A soft search of a long code is too slow for a test of every sample.
bool suits_soft_check(const Shape& shape, const Decoder& decoder) {
  const bool is_short = shape.trial_length() * shape.width() <= 40;
  if (decoder.input() < (is_short ? Input::values : Input::llrs) || !std::has_single_bit(shape.q)) return false;
  try {
    decoder.traits().prepare_for_soft_input();
  } catch (const InputError&) {
    return false;
  }
  return true;
}

// Errors are terms c r^i here, and in every fourth lane wrong and erased digits.
void check_arithmetic_decoder(const Code& code, const Decoder& decoder, SplitMix& random) {
  const Shape& shape = code.shape();
  const DigitRing ring(shape);
  const Guarantee& guarantee = decoder.guarantee();
  std::vector<Word> codewords;
  for (Symbol i = 0; shape.message_q <= 512 && i < shape.message_q; ++i) codewords.push_back(code.encode(Word{i}));
  std::vector<Received> received;
  std::vector<std::optional<Word>> promised;
  for (size_t lane = 0; lane < std::min<size_t>(lanes_for(code), 128); ++lane) {
    const Word sent = code.encode(random_message(random, code));
    Damage damage{.errors = random.below(std::min(shape.n, 2 * guarantee.t + 3) + 1)};
    if (lane % 4 == 0) {
      damage.erasures = random.below(damage.errors + 1);
      damage.errors -= damage.erasures;
      received.push_back(damaged(random, sent, shape.q, damage.errors, damage.erasures));
    } else {
      DigitRing::Terms terms = ring.terms_of(sent);
      for (size_t i = 0; i < damage.errors; ++i)
        terms[random.below(shape.n)] +=
            static_cast<int64_t>(1 + random.below(shape.q - 1)) * (random.below(2) == 0 ? 1 : -1);
      received.push_back({ring.word_of(terms)});
    }
    promised.push_back(decoder.survives(damage) ? std::optional(sent) : std::nullopt);
  }
  const Outcome outcome = decode_together(code, decoder, received, true);
  for (size_t lane = 0; lane < received.size(); ++lane) {
    const Word& word = received[lane].symbols;
    CAPTURE(word, received[lane].erasures);
    const std::optional<Word> delivered = decoder.decode(received[lane]);
    REQUIRE(outcome.failed[lane] == !delivered);
    REQUIRE(outcome.words[lane] == delivered.value_or(word));
    if (promised[lane]) REQUIRE(delivered == promised[lane]);
    if (delivered) REQUIRE(code.encode(code.message_of(*delivered)) == *delivered);
    if (codewords.empty()) continue;
    size_t least = SIZE_MAX;
    for (const Word& codeword : codewords) least = std::min(least, ring.distance(word, codeword));
    const bool within = std::max(least, received[lane].erasures.size()) <= guarantee.t;
    REQUIRE(delivered.has_value() == (within || guarantee.beyond == Beyond::nearest));
    if (delivered) REQUIRE(ring.distance(word, *delivered) == least);
  }
}

// From a few codewords only where the code is large: that is exact for linear codes, and else an upper limit.
size_t listed_distance(const Matrix& codewords) {
  size_t least = SIZE_MAX;
  for (size_t i = 0; i < (codewords.rows() <= 512 ? codewords.rows() : 64); ++i) {
    const Received from{Word(codewords[i].begin(), codewords[i].end())};
    for (size_t j = i + 1; j < codewords.rows(); ++j) least = std::min(least, count_errors(from, codewords[j]));
  }
  return least;
}

}  // namespace

void check_code_contract(const Code& code) {
  const Shape& shape = code.shape();
  SplitMix random(1);
  std::vector<Word> messages;
  std::vector<Word> noise;
  for (size_t lane = 0; lane < lanes_for(code); ++lane) {
    messages.push_back(random_message(random, code));
    noise.push_back(random_word(random, shape.q, shape.trial_length()));
  }
  on_every_target([&] {
    Scratch scratch;
    const Batch message_batch = scratch.batch(shape.trial_message_length(), shape.message_width());
    const Batch word_batch = scratch.batch(shape.trial_length(), shape.width());
    message_batch.set_words(messages);
    code.encode_batch(message_batch, word_batch);
    const std::vector<Word> words = word_batch.words();
    word_batch.set_words(noise);
    code.read_messages(word_batch, message_batch);
    const std::vector<Word> read = message_batch.words();
    for (size_t lane = 0; lane < messages.size(); ++lane) {
      REQUIRE(words[lane] == code.encode(messages[lane]));
      REQUIRE(code.message_of(words[lane]) == messages[lane]);
      REQUIRE(read[lane] == code.message_of(noise[lane]));
      REQUIRE(words[lane] == plain_encoding(code, messages[lane]));
      REQUIRE(read[lane] == plain_reading(code, noise[lane]));
    }
  });

  if (!is_small(code)) return;
  const size_t d = listed_distance(all_codewords(code));
  CHECK(code.distance().exact.value_or(d) == d);
  CHECK(code.distance().at_least() <= d);
}

void check_decoder_contract(const Code& code, const Decoder& decoder, PlainForm plain) {
  if (!plain) plain = [&](const Received& received) { return decoder.decode(received); };
  SplitMix random(2);
  if (code.shape().metric != Metric::hamming) return check_arithmetic_decoder(code, decoder, random);
  if (decoder.guarantee().d > 0) check_guarantee(code, decoder, random);
  check_beyond_guarantee(code, decoder, plain, random, false);
  check_beyond_guarantee(code, decoder, plain, random, true);
  if (suits_soft_check(code.shape(), decoder)) check_soft_input(code, decoder, plain, random);
}

}  // namespace fecsim
