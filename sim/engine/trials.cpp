#include "sim/engine/trials.hpp"

#include "codes/core/kernels/counting.hpp"
#include "codes/core/scratch.hpp"
#include "sim/estimate/error_rows.hpp"

namespace fecsim {

void draw_messages(const Code& code, RandomStream& random, const Batch& messages) {
  const Shape& shape = code.shape();
  if (std::has_single_bit(shape.message_q) && shape.issued == 0) return random.fill(messages.bits);
  for (Row open = Row::filled(true); open.any(); open = shape.issued != 0 ? code.unissued(messages) : Row{}) {
    for (size_t i = 0; i < messages.length(); ++i) random.draw_symbol(shape.message_q, open, messages.symbol(i));
  }
}

void count_batch(const Shape& shape, ConstRows sent, Rows delivered, ConstRows failed, const Row& counted,
                 Tally& tally) {
  for_each_kind_of_error(shape, sent, delivered, failed, [&](Count Tally::*kind, ConstRows errors) {
    const Moments moments = count_moments(errors, counted);
    tally.*kind += Count{moments.sum, static_cast<double>(moments.squares)};
  });
  if (shape.q == 2) tally.bit_errors = tally.symbol_errors;
}

Tally run_trials(const Codec& codec, const Point& point, uint64_t seed, uint64_t first, uint64_t end) {
  const Code& code = *codec.code;
  const Shape& shape = code.shape();
  Scratch scratch;
  const Batch sent = scratch.batch(shape.trial_message_length(), shape.message_width());
  const Batch delivered = scratch.batch_like(sent, sent.length());
  Batch words = scratch.batch(shape.trial_length(), shape.width());
  if (point.channel->worst_damage().erasures > 0) words.erased = scratch.rows(words.length());
  if (decodes_softly(codec, *point.channel)) words.soft = scratch.array<PerLane<float>>(words.bits.size());
  const Rows failed = scratch.rows(shape.words_per_trial);

  Tally tally{.trials = end - first};
  for (uint64_t start = first - first % kLanes; start < end; start += kLanes) {
    RandomStream random({.seed = seed, .point = point.stream_key, .batch = start / kLanes});
    draw_messages(code, random, sent);
    code.encode_batch(sent, words);
    std::ranges::fill(words.erased, Row{});
    point.channel->transmit(words, random);
    codec.decoder->decode_batch(words, failed);
    code.read_messages(words, delivered);

    Row counted = Row::filled(true);
    if (start < first) counted = ~Row::first(first - start);
    if (end - start < kLanes) counted &= Row::first(end - start);
    count_batch(shape, sent.bits, delivered.bits, failed, counted, tally);
  }
  return tally;
}

}  // namespace fecsim
