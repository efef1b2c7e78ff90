// Hybrid ARQ around any code: its word is sent in parts, round and round, until the decoder declares no failure.
#include "codes/combine/ambiguity.hpp"
#include "codes/combine/parts.hpp"
#include "codes/core/counters.hpp"
#include "codes/core/family.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/core/wrapping_decoder.hpp"
#include "codes/positions/mapped_code.hpp"
#include "codes/positions/retransmission.hpp"
#include "codes/simd/rows.hpp"
#include "codes/trellis/turbo_code.hpp"

namespace fecsim {
namespace {

// In a smaller code zeros are a likely message, and too few to tell from silence.
constexpr double kBitsToDoubtZeros = 32;

class HarqDecoder : public WrappingDecoder {
 public:
  HarqDecoder(const Code& code, std::shared_ptr<const Decoder> of_mother, bool combines)
      : WrappingDecoder(code, std::move(of_mother)),
        mother_(code.wrapper()->inner()),
        map_(*code.wrapper()->positions()),
        transmissions_(code.shape().transmissions),
        combines_(combines),
        doubts_zeros_(mother_.shape().log2_size() >= kBitsToDoubtZeros &&
                      weight(mother_.encode(Word(mother_.shape().k))) == 0),
        fills_in_(guarantee().d > 1 || fills_any_erasures(inner()) || traits_.input != Input::signs) {
    if (!traits_.can_fail) refuse_as_never_failing(mother_);
    if (traits_.input != Input::signs || traits_.value_of_a_sign > 0) ambiguity_.emplace(code);
    const size_t n = mother_.shape().n;
    // A word that the first try is sure to deliver has no other.
    traits_.guarantee = what_is_left(guarantee(), n - std::min(n, transmissions_.first));
    traits_.sees_only_errors = traits_.gives_extrinsic = traits_.gives_flags = false;
    traits_.keeps_estimates = true;
    traits_.is_fixed_point = false;
    traits_.constituents.clear();
    traits_.gives_message_llrs = false;
    traits_.working_bytes = working_bytes(mother_.shape(), inner(), false) +
                            bytes_of_values(mother_.shape(), traits_.input != Input::signs) +
                            (ambiguity_ ? ambiguity_->bytes() : 0);
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    ask_until_delivered(
        transmissions_, [&](size_t transmission, const Output& turn) { attempt(words, transmission, turn); }, output);
    deliver_messages(code, output);
  }

 private:
  void attempt(const Batch& words, size_t transmission, const Output& turn) const {
    const Places heard{combines_ ? 0 : transmissions_.symbols(transmission), transmissions_.symbols(transmission + 1)};
    turn.failed[0] = Row::filled(true);
    if (heard.end - heard.first < symbols_of_message(mother_.shape())) return;
    Scratch scratch;
    const Batch word = map_.restore(words, 0, scratch, heard);
    if (!fills_in_ && heard.end - heard.first > word.length())
      break_ties(map_.restore(words, 0, scratch, {heard.end - word.length(), heard.end}), word);
    inner().decode_messages(mother_, word, turn);
    const Row found = turn.wanted & ~turn.failed[0];
    if (!ambiguity_ || !found.any()) return;
    turn.failed[0] |= ambiguity_->among(found, words, heard);
    if (doubts_zeros_)
      turn.failed[0] |=
          without_lean_to_zeros(words.slice(heard.first, heard.end - heard.first), found & ~or_all(turn.messages.bits));
  }

  // A tied vote is an erasure, on which a decoder that only detects would always fail. The newest copy may be right.
  static void break_ties(const Batch& newest, const Batch& word) {
    for (size_t i = 0; i < word.erased.size(); ++i) {
      copy_lanes(word.erased[i], newest.symbol(i), word.symbol(i));
      word.erased[i] &= newest.erased.empty() ? Row{} : newest.erased[i];
    }
  }

  const Code& mother_;
  const PositionMap& map_;
  Transmissions transmissions_;
  bool combines_;
  bool doubts_zeros_;
  bool fills_in_;
  std::optional<Ambiguity> ambiguity_;  // only for a decoder that may guess
};

// Its word is all that may be sent.
class HarqCode : public Code, public Wrapper {
 public:
  HarqCode(std::unique_ptr<const Code> all_sent, const Transmissions& transmissions, bool combines)
      : Code(with(transmissions, all_sent->shape())), all_sent_(std::move(all_sent)), combines_(combines) {}

  Word encode(WordView message) const override { return all_sent_->encode(message); }
  Word message_of(WordView word) const override { return all_sent_->message_of(word); }
  void encode_batch(const Batch& messages, const Batch& words) const override {
    all_sent_->encode_batch(messages, words);
  }
  void read_messages(const Batch& words, const Batch& messages) const override {
    all_sent_->read_messages(words, messages);
  }

  const Wrapper* wrapper() const override { return this; }
  const Code& inner() const override { return all_sent_->wrapper()->inner(); }
  const PositionMap* positions() const override { return all_sent_->wrapper()->positions(); }
  std::string default_decoder() const override { return inner().default_decoder(); }
  std::unique_ptr<Decoder> around(std::shared_ptr<const Decoder> of_inner) const override {
    all_sent_->wrapper()->around(of_inner);  // refuses a decoder that could not do with all that may be sent
    return std::make_unique<HarqDecoder>(*this, std::move(of_inner), combines_);
  }

 private:
  static Shape with(const Transmissions& transmissions, Shape shape) {
    shape.transmissions = transmissions;
    return shape;
  }

  std::unique_ptr<const Code> all_sent_;
  bool combines_;
};

// The start of a turbo code's own word says nothing of the end of its message.
Positions positions_to_send(const Code& mother, const Transmissions& transmissions) {
  const size_t n = mother.shape().n;
  Positions sent = round_and_round(n, transmissions.symbols(transmissions.most));
  if (const CheckedTurboCode* checked = as_checked_turbo(mother); checked != nullptr && transmissions.first < n) {
    const Positions order = checked->turbo().sending_order();
    for (size_t& position : sent) position = order[position];
  }
  return sent;
}

std::unique_ptr<Code> make_harq(Arguments& arguments) {
  const std::shared_ptr<const Code> mother = plain_part(arguments, "code");
  const Shape& shape = mother->shape();
  if (shape.words_per_trial > 1)
    arguments.refuse("code", "this sends {} words together, and each would need its own feedback; use one word",
                     shape.words_per_trial);
  const size_t first = arguments.count_or("first", shape.n);
  const Transmissions transmissions{arguments.count("transmissions"), first, arguments.count_or("step", first)};
  const bool combines = arguments.flag("combine");
  const size_t all = transmissions.symbols(transmissions.most);
  const size_t least = symbols_of_message(shape);

  if (all * shape.width() > kMaxTrialBits)
    arguments.refuse("transmissions", "{} of them have {} bits, above the limit of {}; send fewer, or a smaller step",
                     transmissions.most, all * shape.width(), kMaxTrialBits);
  if (all < least)
    arguments.refuse("transmissions", "{} of them have {} symbols, which cannot carry a message of {}; send more",
                     transmissions.most, all, least);
  for (const char* name : {"first", "step"}) {
    if (!combines && arguments.count(name) < least)
      arguments.refuse(name, R"({} symbols alone cannot carry a message of {}; send more, or "combine" them)",
                       arguments.count(name), least);
  }
  if (!std::has_single_bit(shape.q) && (combines ? all : std::max(first, transmissions.step)) > shape.n)
    arguments.refuse("combine",
                     "copies of a symbol vote bit by bit, and symbols of {} values have no bits; send each at most "
                     "once, or make this false",
                     shape.q);
  return std::make_unique<HarqCode>(rate_matched_code(mother, positions_to_send(*mother, transmissions), true),
                                    transmissions, combines);
}

}  // namespace

CodeFamily harq_family() {
  constexpr int64_t kMost = kMaxSparseLength;
  constexpr int64_t kMostTransmissions = Histogram::kLargestExact;  // so that their histogram is exact
  return {
      {.name = "harq",
       .summary = "Sends a code's word in parts, round and round, until its decoder declares no failure: ARQ, "
                  "Chase combining, incremental redundancy, or a rateless code. It measures throughput.",
       .parameters =
           {Parameter::code("code", "the mother code, whose decoder must be able to fail"),
            Parameter::integer("transmissions", "most transmissions of a word", 1, kMostTransmissions).defaults_to(4),
            Parameter::integer("first", "symbols in the first; by default the code's n", 1, kMost).optional(),
            Parameter::integer("step", "symbols in each later one; by default as many", 1, kMost).optional(),
            Parameter::flag("combine", "decode from all that has come, and not from the last alone").defaults_to(1)},
       .example = R"({"type": "harq", "code": "golay:extended", "first": 20, "step": 8})"},
      make_harq};
}

}  // namespace fecsim
