#include "codes/core/decoder.hpp"

#include <utility>

#include "codes/core/counters.hpp"
#include "codes/core/kernels/rows.hpp"
#include "codes/core/scratch.hpp"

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
  if (counters != nullptr && wanted[lane]) counters->named(name).add(value);
}

Output Output::share(size_t index, size_t count) const {
  const size_t k = messages.length() / count;
  const size_t words = failed.size() / count;
  Output part = *this;
  part.messages = messages.slice(index * k, k);
  part.failed = failed.subspan(index * words, words);
  return part;
}

void Decoder::decode_batch(const Batch& words, Rows failed) const {
  std::ranges::fill(failed, decode_lanes(words, Row::filled(true)));
}

void Decoder::decode_messages(const Code& code, const Batch& words, const Output& output) const {
  const WantedLanes wanted(*this, words, output.wanted);
  decode_batch(words, output.failed);
  code.read_messages(words, output.messages);
}

size_t Decoder::working_bytes(const Shape& shape, bool soft) const {
  return 6 * bytes_of_bits(shape) + bytes_of_values(shape, soft);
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

std::optional<Word> MessageDecoder::decode(const Received& received) const {
  const Shape& shape = code_.shape();
  Scratch scratch;
  const Output output{scratch.batch(shape.k, shape.message_width()), scratch.zero_rows(1), Row::first(1)};
  decode_messages(code_, scratch.batch_of(received, shape.width()), output);
  return output.failed[0][0] ? std::nullopt : std::optional(code_.encode(output.messages.word(0)));
}

void MessageDecoder::decode_batch(const Batch& words, Rows failed) const {
  Scratch scratch;
  const Output output{scratch.batch(code_.shape().k, code_.shape().message_width()), failed};
  Batch decoded = words;
  decoded.bits = scratch.copy_of(words.bits);
  decode_messages(code_, decoded, output);
  code_.encode_batch(output.messages, {.bits = decoded.bits, .width = words.width});
  copy_lanes(~failed[0], decoded.bits, words.bits);
}

void decode_to_messages(const Code& code, const Decoder& decoder, OnFailure rule, const Batch& words,
                        const Output& output) {
  if (rule == OnFailure::best) return decoder.decode_messages(code, words, output);
  decoder.Decoder::decode_messages(code, words, output);
}

Decoded decode_trial(const Code& code, const Decoder& decoder, const Received& received, OnFailure rule) {
  Scratch scratch;
  const Shape& shape = code.shape();
  const Batch batch = scratch.batch_of(received, shape.width());
  const Batch message = scratch.batch(shape.trial_message_length(), shape.message_width());
  const Rows failed = scratch.rows(shape.words_per_trial);
  decode_to_messages(code, decoder, rule, scratch.batch_of(received, shape.width()), {message, failed, Row::first(1)});
  decoder.decode_batch(batch, failed);

  Decoded decoded{.status = Decoded::Status::corrected, .word = batch.word(0), .message = message.word(0)};
  if (std::ranges::any_of(failed, [](const Row& row) { return row[0]; })) {
    decoded.status = Decoded::Status::failed;
  } else if (received.erasures.empty() && decoded.word == received.symbols) {
    decoded.status = Decoded::Status::clean;
  }
  return decoded;
}

}  // namespace fecsim
