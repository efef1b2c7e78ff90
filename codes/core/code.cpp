#include "codes/core/code.hpp"

#include <fmt/format.h>

#include <cmath>

#include "codes/core/coupled.hpp"
#include "codes/core/decoder.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {

double Shape::log2_size() const {
  return issued != 0 ? std::log2(static_cast<double>(issued))
                     : static_cast<double>(k) * std::log2(static_cast<double>(message_q));
}

double Shape::rate() const {
  const double symbols =
      message_q == q && issued == 0 ? static_cast<double>(k) : log2_size() / std::log2(static_cast<double>(q));
  return symbols * static_cast<double>(words_per_trial) / static_cast<double>(counted_length(*this));
}

void Code::encode_batch(const Batch& messages, const Batch& words) const {
  std::vector<Word> lanes = messages.words();
  for (Word& lane : lanes) lane = encode(lane);
  words.set_words(lanes);
}

void Code::read_messages(const Batch& words, const Batch& messages) const {
  std::vector<Word> lanes = words.words();
  for (Word& lane : lanes) lane = message_of(lane);
  messages.set_words(lanes);
}

std::unique_ptr<Decoder> Code::own_bounded_decoder() const { return nullptr; }

std::unique_ptr<Decoder> Code::own_nearest_decoder() const { return nullptr; }

Word encode_in_a_batch(const Code& code, WordView message) {
  const Shape& shape = code.shape();
  Scratch scratch;
  const Batch words = scratch.batch(shape.trial_length(), shape.width());
  code.encode_batch(scratch.batch_of({{message.begin(), message.end()}}, shape.message_width()), words);
  return words.word(0);
}

Word read_in_a_batch(const Code& code, WordView word) {
  const Shape& shape = code.shape();
  Scratch scratch;
  const Batch messages = scratch.batch(shape.trial_message_length(), shape.message_width());
  code.read_messages(scratch.batch_of({{word.begin(), word.end()}}, shape.width()), messages);
  return messages.word(0);
}

std::string parameters_of(const Code& code) {
  const Shape& shape = code.shape();
  const std::optional<size_t> d = code.distance().exact;
  const std::string distance = d ? fmt::format(",{}", *d) : "";
  const size_t n = shape.has_feedback() ? shape.transmissions.first : shape.n;
  if (shape.k == 1 && shape.message_q != shape.q) return fmt::format("({},{}{})", n, shape.message_q, distance);
  return fmt::format("[{},{}{}]", n, shape.k, distance);
}

}  // namespace fecsim
