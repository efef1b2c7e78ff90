#include "sim/link/stream.hpp"

#include "codes/decoders/window/sliding_window.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/rows.hpp"
#include "sim/link/by_position.hpp"
#include "sim/link/trials.hpp"

namespace fecsim {
namespace {

const SlidingWindowDecoder* window_decoder_of(const Codec& codec) {
  return dynamic_cast<const SlidingWindowDecoder*>(codec.decoder.get());
}

const CoupledInOrder* encoder_in_order(const Code& code) { return dynamic_cast<const CoupledInOrder*>(&code); }

// Draws and encodes each position as it is needed, and keeps the messages of the last few. The end of a terminated
// chain depends on all of it, so such a code's bits are held whole.
class Sender {
 public:
  Sender(const Code& code, size_t window, const RandomStream& random, Scratch& scratch)
      : layout_(as_coupled(code)->layout()), in_order_(encoder_in_order(code)), random_(random) {
    const Shape& shape = code.shape();
    messages_ = scratch.rows(in_order_ ? std::min(window, layout_.counted()) * shape.k : shape.trial_message_length());
    bits_ = scratch.zero_rows(in_order_ ? layout_.position_length : shape.trial_length());
    if (in_order_ != nullptr) return;
    random_.fill(messages_);
    code.encode_batch({.bits = messages_}, {.bits = bits_});
  }

  void encode(size_t position, Rows bits) {
    if (in_order_ == nullptr) {
      std::ranges::copy(bits_.subspan(position * bits.size(), bits.size()), bits.begin());
      return;
    }
    if (position < layout_.counted()) random_.fill(message_at(position));
    in_order_->encode_position(message_at(std::min(position, layout_.counted() - 1)), bits_, bits);
    std::ranges::copy(bits, bits_.begin());
  }

  Rows message_at(size_t position) const {
    return messages_.subspan(layout_.message_starts[position] % messages_.size(), layout_.message_length(position));
  }

 private:
  const Coupled::Layout& layout_;
  const CoupledInOrder* in_order_;
  RandomStream random_;
  Rows messages_;
  Rows bits_;  // of the last position, or of all
};

class StreamedBatch : public PositionStream {
 public:
  StreamedBatch(const Codec& codec, const Point& point, uint64_t seed, uint64_t batch, const Output& output,
                Scratch& scratch)
      : shape_(codec.code->shape()),
        coupled_(*as_coupled(*codec.code)),
        point_(point),
        output_(output),
        sender_(*codec.code, window_decoder_of(codec)->width(), message_stream_of(point, seed, batch), scratch),
        noise_(noise_stream_of(point, seed, batch)),
        received_(room_for_received(codec, point, coupled_.layout().position_length, scratch)),
        wrong_words_(scratch.zero_rows(shape_.words_per_trial)),
        bit_errors_(scratch.zero_rows(std::bit_width(shape_.trial_message_length()))) {}

  Batch receive(size_t position) override {
    sender_.encode(position, received_.bits);
    cross_channel(point_, *point_.channel, received_, noise_);
    if (received_digest != nullptr)
      *received_digest += (2 * position + 1) * digest_of_received(received_, output_.wanted);
    return received_;
  }

  void deliver(size_t position, ConstRows bits) override {
    Scratch scratch;
    const Rows wrong = scratch.rows(coupled_.layout().message_length(position));
    if (wrong.empty()) return;
    coupled_.read_position(position, bits, wrong);
    xor_rows(wrong, sender_.message_at(position), wrong);
    const Row any_wrong = or_all(wrong) & output_.wanted;
    if (!any_wrong.any()) return;
    wrong_words_[coupled_.layout().message_starts[position] / shape_.k] |= any_wrong;
    const Rows digits = scratch.rows(bit_errors_.size());
    count_by_lane(wrong, digits);
    add_by_lane(digits, bit_errors_);
    count_at_position(position, wrong, output_.wanted, output_.counters);
    if (errors_digest != nullptr) *errors_digest += (2 * position + 1) * digest_of(wrong, output_.wanted);
  }

  // Words are counted as if each had one message bit, and then their bits are put right.
  Tally tally() const {
    Scratch scratch;
    Tally tally;
    count_batch({.k = 1, .words_per_trial = shape_.words_per_trial}, scratch.zero_rows(wrong_words_.size()),
                wrong_words_, output_.failed, output_.wanted, tally, errors_digest);
    tally.bit_errors = {};
    output_.wanted.for_each_lane([&](size_t lane) {
      uint64_t errors = 0;
      for (size_t digit = 0; digit < bit_errors_.size(); ++digit) errors |= uint64_t{bit_errors_[digit][lane]} << digit;
      tally.bit_errors += {errors, static_cast<double>(errors) * static_cast<double>(errors)};
    });
    tally.symbol_errors = tally.bit_errors;
    return tally;
  }

  uint64_t* received_digest = nullptr;
  uint64_t* errors_digest = nullptr;

 private:
  const Shape& shape_;
  const Coupled& coupled_;
  const Point& point_;
  const Output& output_;
  Sender sender_;
  RandomStream noise_;
  Batch received_;
  Rows wrong_words_;
  Rows bit_errors_;  // each lane's number, by binary digits
};

}  // namespace

bool is_streamed(const Codec& codec, const Point& point) {
  const bool reads_received = codec.decoder->traits().keeps_estimates && !codec.delivers_estimates();
  return window_decoder_of(codec) != nullptr && !codec.passes && !reads_received &&
         !pieces_of_a_trial(*codec.code, *point.channel).empty();
}

size_t bytes_of_a_stream(const Codec& codec, const Point& point) {
  const Shape& shape = codec.code->shape();
  const Shape position{.n = as_coupled(*codec.code)->layout().position_length};
  const size_t sent = encoder_in_order(*codec.code) ? window_decoder_of(codec)->width() * bytes_of_bits(position)
                                                    : 2 * bytes_of_bits(shape);
  return sent + bytes_of_values(position, point.likelihoods != nullptr) + working_bytes(position, *codec.decoder, true);
}

void stream_batch(const Codec& codec, const Point& point, uint64_t seed, uint64_t batch, const Row& lanes, Tally& tally,
                  Counters* counters, uint64_t* received_digest, uint64_t* errors_digest) {
  Scratch scratch;
  const NoiseInForce noise(point.noise.get());
  const Output output{.messages = {},
                      .failed = scratch.rows(codec.code->shape().words_per_trial),
                      .wanted = lanes,
                      .counters = counters};
  StreamedBatch stream(codec, point, seed, batch, output, scratch);
  stream.received_digest = received_digest;
  stream.errors_digest = errors_digest;
  window_decoder_of(codec)->decode_stream(stream, output);
  tally += stream.tally();
}

}  // namespace fecsim
