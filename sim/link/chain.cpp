#include "sim/link/chain.hpp"

#include "channels/awgn.hpp"
#include "channels/llrs.hpp"
#include "channels/modulation/modulated.hpp"

namespace fecsim {

void draw_messages(const Code& code, RandomStream& random, const Batch& messages) {
  const Shape& shape = code.shape();
  if (std::has_single_bit(shape.message_q) && shape.issued == 0) return random.fill(messages.bits);
  for (Row open = Row::filled(true); open.any(); open = shape.issued != 0 ? code.unissued(messages) : Row{}) {
    for (size_t i = 0; i < messages.length(); ++i) random.draw_symbol(shape.message_q, open, messages.symbol(i));
  }
}

Chain::Chain(const Codec& codec, const Point& point, uint64_t seed, Scratch& scratch)
    : codec_(codec), point_(point), seed_(seed), channel_gives_values_(decodes_softly(codec, point)) {
  const Shape& shape = codec.code->shape();
  sent = scratch.batch(shape.trial_message_length(), shape.message_width());
  delivered = scratch.batch_like(sent, sent.length());
  words = scratch.batch(shape.trial_length(), shape.width());
  if (point.channel->worst_damage().erasures > 0) words.erased = scratch.rows(words.length());
  if (channel_gives_values_ || point.likelihoods) words.soft = scratch.array<PerLane<float>>(words.bits.size());
  failed = scratch.rows(shape.words_per_trial);
}

size_t Chain::bytes(const Codec& codec, const Point& point) {
  const Shape& shape = codec.code->shape();
  const bool soft = point.likelihoods || decodes_softly(codec, point);
  return 4 * bytes_of_bits(shape) + bytes_of_values(shape, soft) + working_bytes(shape, *codec.decoder, soft);
}

RandomStream Chain::stream_of(uint64_t batch) const {
  return RandomStream({.seed = seed_, .point = point_.stream_key, .batch = point_.shard.batch(batch)});
}

void Chain::send(uint64_t batch) const {
  RandomStream random = stream_of(batch);
  draw_messages(*codec_.code, random, sent);
  carry(random);
}

void Chain::send_given(uint64_t batch) const {
  RandomStream random = stream_of(batch);
  carry(random);
}

void Chain::carry(RandomStream& random) const {
  codec_.code->encode_batch(sent, words);
  std::ranges::fill(words.erased, Row{});
  if (!point_.likelihoods) {
    point_.channel->transmit(words, random);
    if (!words.soft.empty() && signal_of(*point_.channel) != nullptr) clip_llrs(words.soft);
    return;
  }
  const auto* gaussian = dynamic_cast<const GaussianChannel*>(&*point_.channel);
  if (gaussian != nullptr && channel_gives_values_ && point_.likelihoods->per_unit != 0)
    return gaussian->transmit_amplified(point_.likelihoods->per_unit, words, random);
  point_.channel->transmit(channel_gives_values_ ? words : Batch{words.bits, words.width, words.erased}, random);
  make_llrs(*point_.likelihoods, words);
}

Row lanes_between(uint64_t batch, uint64_t first, uint64_t end) {
  const uint64_t start = batch * kLanes;
  Row lanes = Row::filled(true);
  if (start < first) lanes = ~Row::first(first - start);
  if (end - start < kLanes) lanes &= Row::first(end - start);
  return lanes;
}

}  // namespace fecsim
