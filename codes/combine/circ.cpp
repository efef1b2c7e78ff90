// The compact disc's cross-interleaved Reed-Solomon code, with its delays wrapped round a trial.
#include "codes/combine/staged.hpp"
#include "codes/core/family.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/key_equation/decoder.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

constexpr size_t kByte = 8;
constexpr size_t kAudio = 24;
constexpr size_t kChecks = 4;
constexpr size_t kC2 = kAudio + kChecks;
constexpr size_t kC1 = kC2 + kChecks;

// Where in a frame each audio byte goes, and then C2's checks. C2 is held in this order, so its message comes first.
constexpr std::array<size_t, kC2> kC2Columns = {0,  1,  6, 7, 16, 17, 22, 23, 2,  3,  8,  9,  18, 19,
                                                24, 25, 4, 5, 10, 11, 20, 21, 26, 27, 12, 13, 14, 15};
constexpr std::array<size_t, 2 * kChecks> kInvertedColumns = {12, 13, 14, 15, 28, 29, 30, 31};

// C1 or C2, and the places on the disc of each of its words.
struct ReedSolomonLayer {
  AlternantChecks checks;
  LinearCode code;
  std::vector<Positions> places = {};
};

// The checks are a^(r (n - 1 - column)) for r < 4.
ReedSolomonLayer layer_on(std::span<const size_t> columns) {
  const Field field(2, {1, 0, 1, 1, 1, 0, 0, 0, 1});
  Word points;
  for (const size_t column : columns) points.push_back(field.exp(static_cast<int64_t>(columns.size() - 1 - column)));
  const AlternantChecks checks{{field, field}, points, Word(columns.size(), 1), kChecks};
  return {checks, LinearCode(alternant_form(checks))};
}

void invert_checks(const Batch& disc) {
  for (size_t frame = 0; frame < disc.length(); frame += kC1) {
    for (const size_t column : kInvertedColumns) {
      for (Row& row : disc.symbol(frame + column)) row = ~row;
    }
  }
}

struct Strategy {
  size_t c1_corrects;
  size_t c2_erasures;
};

class Circ : public Code, public StagedCode {
 public:
  Circ(size_t frames, const Strategy& strategy)
      : Code({.q = 256, .n = kC1, .k = kAudio, .words_per_trial = frames}, {.proven = kChecks + 1}),
        strategy_(strategy),
        c1_(layer_on(complement({}, kC1))),
        c2_(layer_on(kC2Columns)),
        audio_places_(frames * kAudio) {
    // The even bytes of a C1 word are written one frame late.
    const auto place = [&](size_t t, size_t column) { return (t + 1 - column % 2) % frames * kC1 + column; };
    for (size_t t = 0; t < frames; ++t) {
      Positions& inner = c1_.places.emplace_back();
      for (size_t column = 0; column < kC1; ++column) inner.push_back(place(t, column));
      Positions& outer = c2_.places.emplace_back();
      for (const size_t column : kC2Columns) outer.push_back(place(t + 4 * column, column));
      // Even stereo samples wait two frames, so that a lost C2 word leaves neighbours to interpolate between.
      for (size_t i = 0; i < kAudio; ++i) {
        audio_places_[t * kAudio + i] = place(t + (i % 8 < 4 ? 2 : 0) + 4 * kC2Columns[i], kC2Columns[i]);
      }
    }
  }

  Word encode(WordView message) const override { return encode_in_a_batch(*this, message); }
  Word message_of(WordView word) const override { return pick(word, audio_places_); }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    scatter(messages, audio_places_, words);
    write_checks(words);
  }
  void read_messages(const Batch& words, const Batch& messages) const override {
    gather(words, audio_places_, messages);
  }

  std::string default_decoder() const override { return "staged"; }
  std::unique_ptr<Decoder> staged_decoder(const Code&) const override;

 private:
  class Player;

  // Makes a codeword of the audio bytes that are on the disc.
  void write_checks(const Batch& disc) const {
    for (const ReedSolomonLayer* layer : {&c2_, &c1_}) {
      Scratch scratch;
      const size_t k = layer->code.shape().k;
      const Batch information = scratch.batch(k, kByte);
      const Batch checks = scratch.batch(kChecks, kByte);
      for (const Positions& places : layer->places) {
        for (size_t i = 0; i < k; ++i) std::ranges::copy(disc.symbol(places[i]), information.symbol(i).begin());
        layer->code.form().parity().apply(information, checks);
        for (size_t i = 0; i < kChecks; ++i) std::ranges::copy(checks.symbol(i), disc.symbol(places[k + i]).begin());
      }
    }
    invert_checks(disc);
  }

  Strategy strategy_;
  ReedSolomonLayer c1_;
  ReedSolomonLayer c2_;
  Positions audio_places_;
};

// C1 flags every byte of a word that it cannot decode, and C2 takes the flags as erasures. Where they are too many they
// stand. Where C2 tries and fails, some unflagged byte is wrong, so it flags them all.
class Circ::Player : public InPlaceDecoder {
 public:
  explicit Player(const Circ& circ)
      : InPlaceDecoder(circ.shape(),
                       {.guarantee = {.t = circ.strategy_.c1_corrects, .d = kChecks + 1}, .gives_flags = true}),
        circ_(circ),
        c1_(restrict_to(guarantee(), key_equation_decoder(circ.c1_.code, circ.c1_.checks))),
        c2_(key_equation_decoder(circ.c2_.code, circ.c2_.checks)) {}

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    const Rows flags = scratch.rows(circ_.audio_places_.size());
    decode_with_flags(words, flags);
    or_groups(flags, failed);
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    if (output.flags.empty()) return Decoder::decode_messages(code, words, output);
    decode_with_flags(words, output.flags);
    or_groups(output.flags, output.failed);
    deliver_words(code, words, output);
  }

 private:
  void decode_with_flags(const Batch& words, Rows flags) const {
    Scratch scratch;
    const Batch disc{
        .bits = words.bits,
        .width = kByte,
        .erased = words.erased.empty() ? scratch.zero_rows(words.length()) : scratch.copy_of(words.erased)};
    invert_checks(disc);
    for (const Positions& places : circ_.c1_.places) decode_word(*c1_, kC1, places, disc);
    for (const Positions& places : circ_.c2_.places) decode_word(*c2_, circ_.strategy_.c2_erasures, places, disc);
    for (size_t i = 0; i < flags.size(); ++i) flags[i] = disc.erased[circ_.audio_places_[i]];
    // C2 does not cover C1's checks, so it cannot have mended them.
    circ_.write_checks(disc);
  }

  // A flagged byte keeps its value, which is more often right than 0 is. The key equation does not depend on it.
  static void decode_word(const Decoder& decoder, size_t most_flags, const Positions& places, const Batch& disc) {
    Scratch scratch;
    Batch word = scratch.batch_like(disc, places.size());
    gather(disc, places, word);
    const Rows flags = word.erased;
    const Rows count = scratch.rows(std::bit_width(places.size()));
    count_by_lane(flags, count);
    const Row tried = at_most(count, most_flags);
    if (!or_all(flags).any()) word.erased = {};

    const Rows failed = scratch.rows(1);
    decoder.decode_batch(word, failed);
    for (size_t i = 0; i < places.size(); ++i) {
      copy_lanes(tried, word.symbol(i), disc.symbol(places[i]));
      disc.erased[places[i]] = select(tried, failed[0], flags[i]);
    }
  }

  const Circ& circ_;
  std::unique_ptr<Decoder> c1_;
  std::unique_ptr<Decoder> c2_;
};

std::unique_ptr<Decoder> Circ::staged_decoder(const Code&) const { return std::make_unique<Player>(*this); }

std::unique_ptr<Code> make_circ(Arguments& arguments) {
  return std::make_unique<Circ>(arguments.count("frames"), Strategy{.c1_corrects = arguments.count("c1_corrects"),
                                                                    .c2_erasures = arguments.count("c2_erasures")});
}

}  // namespace

CodeFamily circ_family() {
  return {
      {.name = "circ",
       .summary = "The compact disc's code. A word is a frame: 24 bytes of audio, 32 on the disc. Delays wrap round "
                  "the trial, so a disc's resistance to bursts needs 128 frames or more.",
       .parameters = {Parameter::integer("frames", "frames in a trial", 2, kMaxLength / kC1),
                      Parameter::integer("c1_corrects", "most errors that C1 corrects", 0, 2).defaults_to(1),
                      Parameter::integer("c2_erasures", "most flags that C2 takes", 0, kChecks).defaults_to(4)},
       .example = R"({"type": "circ", "frames": 128})"},
      make_circ};
}

}  // namespace fecsim
