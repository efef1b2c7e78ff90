#include "codes/decoders/window/sliding_window.hpp"

namespace fecsim {
namespace {

// A trial that has all arrived, and is overwritten by its decisions.
class WholeTrial : public PositionStream {
 public:
  WholeTrial(const Batch& words, size_t position_length) : words_(words), length_(position_length) {}

  Batch receive(size_t position) override { return words_.slice(position * length_, length_); }
  void deliver(size_t position, ConstRows bits) override { std::ranges::copy(bits, &words_.bits[position * length_]); }

 private:
  const Batch& words_;
  size_t length_;
};

}  // namespace

void SlidingWindowDecoder::decode_stream(PositionStream& stream, const Output& output) const {
  Scratch scratch;
  std::ranges::fill(output.failed, Row{});
  const std::unique_ptr<Window> window = open(output, scratch);
  for (size_t oldest = 0, end = 0; oldest < layout_.counted(); ++oldest) {
    check_for_stop();
    for (; end < std::min(oldest + width_, layout_.positions); ++end) window->enter(end, stream.receive(end));
    stream.deliver(oldest, window->decide(oldest, end));
  }
  window->finish();
}

void SlidingWindowDecoder::decode_messages(const Code& code, const Batch& words, const Output& output) const {
  WholeTrial trial(words, layout_.position_length);
  decode_stream(trial, output);
  deliver_words(code, words, output);
  if (output.words.empty() || layout_.counted() == layout_.positions) return;
  // The tail is never decided, so it is written as the messages have it.
  code.encode_batch(output.messages, words);
  const size_t decided = layout_.counted() * layout_.position_length;
  std::ranges::copy(words.bits.subspan(decided), &output.words[decided]);
}

}  // namespace fecsim
