#include "codes/core/decoder.hpp"

#include <utility>

#include "codes/core/counters.hpp"
#include "codes/core/decode_to_words.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// `decode_batch` is not told which lanes are wanted. This tells `decode_lanes`, where the slow work is, if it gets the
// very same words.
class WantedLanes {
 public:
  WantedLanes(const Decoder& decoder, const Batch& words, const Row& lanes)
      : decoder_(&decoder), bits_(words.bits.data()), lanes_(lanes), outer_(std::exchange(innermost, this)) {}
  ~WantedLanes() { innermost = outer_; }
  WantedLanes(const WantedLanes&) = delete;
  WantedLanes& operator=(const WantedLanes&) = delete;

  static Row of(const Decoder& decoder, const Batch& words) {
    const bool known = innermost != nullptr && innermost->decoder_ == &decoder && innermost->bits_ == words.bits.data();
    return known ? innermost->lanes_ : Row::filled(true);
  }

 private:
  static inline thread_local const WantedLanes* innermost = nullptr;
  const Decoder* decoder_;
  const Row* bits_;
  const Row& lanes_;
  const WantedLanes* outer_;
};

}  // namespace

void Output::count(std::string_view name, size_t lane, uint64_t value) const {
  if (counters == nullptr || !wanted[lane]) return;
  counters->named(name).add(value);
  if (counters->by_lane != nullptr) (*counters->by_lane)[std::string(name)][lane] += value;
}

Output Output::share(size_t index, size_t count) const {
  const size_t k = messages.length() / count;
  const size_t each = failed.size() / count;
  const auto part_of = [&](auto all) { return all.subspan(index * (all.size() / count), all.size() / count); };
  return {.messages = messages.slice(index * k, k),
          .failed = failed.subspan(index * each, each),
          .wanted = wanted,
          .counters = counters,
          .flags = flags.empty() ? flags : flags.subspan(index * k, k),
          .state = part_of(state),
          .resumes = resumes,
          .ends_early = ends_early,
          .message_priors = part_of(message_priors),
          .message_llrs = part_of(message_llrs)};
}

void Decoder::decode_batch(const Batch& words, Rows failed) const {
  std::ranges::fill(failed, decode_lanes(words, Row::filled(true)));
}

void Decoder::decode_messages(const Code& code, const Batch& words, const Output& output) const {
  const WantedLanes wanted(*this, words, output.wanted);
  decode_batch(words, output.failed);
  deliver_words(code, words, output);
}

Row Decoder::decode_lanes(const Batch& words, const Row& lanes) const {
  Row failed{};
  const Row open = lanes & WantedLanes::of(*this, words);
  if (!open.any()) return failed;
  std::vector<Word> all = words.words();
  std::vector<Positions> erasures(kLanes);
  for (size_t i = 0; i < words.erased.size(); ++i) {
    (words.erased[i] & open).for_each_lane([&](size_t lane) { erasures[lane].push_back(i); });
  }
  open.for_each_lane([&](size_t lane) {
    check_for_stop();
    Received received{.symbols = std::move(all[lane]), .erasures = std::move(erasures[lane])};
    for (const PerLane<float>& values : words.soft) received.soft.push_back(values[lane]);
    std::optional<Word> codeword = decode(received);
    failed.set(lane, !codeword);
    all[lane] = std::move(codeword ? *codeword : received.symbols);
  });
  words.set_words(all);
  return failed;
}

std::optional<Word> BatchDecoder::decode(const Received& received) const {
  const Shape& shape = code_.shape();
  Scratch scratch;
  const Batch word = scratch.batch(shape.trial_length(), shape.width());
  const Output output{.messages = scratch.batch(shape.trial_message_length(), shape.message_width()),
                      .failed = scratch.zero_rows(shape.words_per_trial),
                      .wanted = Row::first(1),
                      .words = word.bits};
  Batch words = scratch.batch_of(received, shape.width());
  if (traits_.input == Input::signs) words.soft = {};
  decode_messages(code_, words, output);
  return or_all(output.failed)[0] ? std::nullopt : std::optional(word.word(0));
}

// Words may share symbols, so a trial is left as received only if all of its words fail.
void BatchDecoder::decode_batch(const Batch& words, Rows failed) const {
  const Shape& shape = code_.shape();
  Scratch scratch;
  const Output output{.messages = scratch.batch(shape.trial_message_length(), shape.message_width()),
                      .failed = failed,
                      .words = scratch.rows(words.bits.size())};
  Batch copy = words;
  copy.bits = scratch.copy_of(words.bits);
  if (traits_.input == Input::signs) copy.soft = {};
  decode_messages(code_, copy, output);
  Row any_delivered{};
  for (const Row& row : failed) any_delivered |= ~row;
  copy_lanes(any_delivered, output.words, words.bits);
}

size_t working_bytes(const Shape& shape, const Decoder& decoder, bool soft) {
  const Traits& traits = decoder.traits();
  const bool copies_values = soft ? traits.input == Input::values : traits.value_of_a_sign > 0;
  return 6 * bytes_of_bits(shape) + bytes_of_values(shape, copies_values) + traits.working_bytes;
}

void deliver_words(const Code& code, const Batch& words, const Output& output) {
  code.read_messages(words, output.messages);
  if (!output.words.empty()) std::ranges::copy(words.bits, output.words.begin());
}

void deliver_messages(const Code& code, const Output& output) {
  if (!output.words.empty()) code.encode_batch(output.messages, {.bits = output.words, .width = code.shape().width()});
}

void decode_to_messages(const Code& code, const Decoder& decoder, OnFailure rule, const Batch& words,
                        const Output& output) {
  if (rule == OnFailure::best || !decoder.traits().keeps_estimates) return decoder.decode_messages(code, words, output);
  Scratch scratch;
  Output received = output;
  received.messages = scratch.batch_like(output.messages, output.messages.length());
  code.read_messages(words, received.messages);
  decoder.decode_messages(code, words, output);
  for (size_t i = 0, count = output.failed.size(); i < count; ++i)
    copy_lanes(output.failed[i], received.share(i, count).messages.bits, output.share(i, count).messages.bits);
}

// Where only some words of a trial fail, the others are not as received, so all are encoded afresh.
void decode_to_words(const Code& code, const Decoder& decoder, OnFailure rule, const Batch& words,
                     const Output& output) {
  if (rule == OnFailure::best || !decoder.traits().keeps_estimates) return decoder.decode_messages(code, words, output);
  Scratch scratch;
  const Rows received = scratch.copy_of(words.bits);
  decode_to_messages(code, decoder, rule, words, output);
  deliver_messages(code, output);
  Row all_failed = Row::filled(true);
  for (const Row& row : output.failed) all_failed &= row;
  copy_lanes(all_failed, received, output.words);
}

Decoded decode_trial(const Code& code, const Decoder& decoder, const Received& received, OnFailure rule) {
  Scratch scratch;
  const Shape& shape = code.shape();
  const Batch word = scratch.batch(shape.trial_length(), shape.width());
  const Batch message = scratch.batch(shape.trial_message_length(), shape.message_width());
  const Rows failed = scratch.rows(shape.words_per_trial);
  decode_to_words(code, decoder, rule, scratch.batch_of(received, shape.width()),
                  {.messages = message, .failed = failed, .wanted = Row::first(1), .words = word.bits});

  Decoded decoded{.status = Decoded::Status::corrected, .word = word.word(0), .message = message.word(0)};
  if (std::ranges::any_of(failed, [](const Row& row) { return row[0]; })) {
    decoded.status = Decoded::Status::failed;
  } else if (received.erasures.empty() && decoded.word == received.symbols) {
    decoded.status = Decoded::Status::clean;
  }
  return decoded;
}

}  // namespace fecsim
