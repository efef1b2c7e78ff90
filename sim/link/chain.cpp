#include "sim/link/chain.hpp"

#include "channels/awgn.hpp"
#include "channels/flip_pair.hpp"
#include "channels/llrs.hpp"
#include "codes/core/coupled.hpp"
#include "codes/decoders/soft/rounding_decoder.hpp"
#include "codes/simd/llrs.hpp"
#include "codes/simd/rows.hpp"
#include "sim/link/symbols.hpp"

namespace fecsim {

RandomStream noise_stream_of(const Point& point, uint64_t seed, uint64_t batch) {
  return RandomStream({.seed = seed, .point = point.stream_key, .batch = point.shard.batch(batch)});
}

RandomStream message_stream_of(const Point& point, uint64_t seed, uint64_t batch) {
  return RandomStream({.seed = seed, .point = ~point.stream_key, .batch = point.shard.batch(batch)});
}

Positions pieces_of_a_trial(const Code& code, const Channel& channel) {
  const Shape& shape = code.shape();
  Positions ends;
  for (size_t count = 1; count <= shape.transmissions.most; ++count) ends.push_back(shape.transmissions.symbols(count));
  if (const Coupled* coupled = as_coupled(code)) {
    const Coupled::Layout& layout = coupled->layout();
    for (size_t count = 1; count <= layout.positions; ++count) ends.push_back(count * layout.position_length);
  }
  const size_t run = channel.bits_between_fresh_starts();
  const auto starts_afresh = [&](size_t end) { return end * shape.width() % run == 0; };
  return ends.size() > 1 && run != 0 && std::ranges::all_of(ends, starts_afresh) ? ends : Positions();
}

void draw_messages(const Code& code, RandomStream& random, const Batch& messages) {
  const Shape& shape = code.shape();
  if (std::has_single_bit(shape.message_q) && shape.issued == 0) return random.fill(messages.bits);
  for (Row open = Row::filled(true); open.any(); open = shape.issued != 0 ? code.unissued(messages) : Row{}) {
    for (size_t i = 0; i < messages.length(); ++i) random.draw_symbol(shape.message_q, open, messages.symbol(i));
  }
}

Batch room_for_received(const Codec& codec, const Point& point, size_t length, Scratch& scratch) {
  Batch words = scratch.batch(length, codec.code->shape().width());
  if (point.channel->worst_damage().erasures > 0) words.erased = scratch.rows(length);
  if (point.likelihoods || decodes_softly(codec, point))
    words.soft = {scratch.array<PerLane<float>>(words.bits.size()), point.likelihoods ? Input::llrs : Input::values};
  words.soft.of_symbols = room_for_symbols(point, length, scratch);
  return words;
}

void cross_channel(const Point& point, const Channel& channel, const Batch& words, RandomStream& random,
                   SoftValues samples) {
  std::ranges::fill(words.erased, Row{});
  if (words.soft.of_symbols != nullptr) return cross_with_symbols(point, channel, words, random);
  if (point.likelihoods) return channel.transmit_llrs(*point.likelihoods, words, random, samples);
  channel.transmit(words, random);
  if (!words.soft.empty() && point.channel->signal() != nullptr) clip_llrs(words.soft);
}

Chain::Chain(const Codec& codec, const Point& point, uint64_t seed, Scratch& scratch)
    : codec_(codec),
      point_(point),
      seed_(seed),
      noise_(point.noise.get()),
      pieces_(pieces_of_a_trial(*codec.code, *point.channel)),
      is_coupled_(as_coupled(*codec.code) != nullptr) {
  const Shape& shape = codec.code->shape();
  sent = scratch.batch(shape.trial_message_length(), shape.message_width());
  delivered = scratch.batch_like(sent, sent.length());
  words = room_for_received(codec, point, shape.trial_length(), scratch);
  failed = scratch.rows(shape.words_per_trial);
  if (point.detector) samples_ = scratch.array<PerLane<float>>(point.detector->samples());
  if (!pieces_.empty()) unsent_ = scratch.batch(words.length(), words.width);
  const bool is_gaussian =
      point.channel->gaussian() != nullptr && point.likelihoods && point.likelihoods->per_unit != 0;
  if (is_gaussian && !codec.passes && codec.delivers_estimates() && pieces_.empty())
    rounding_ = dynamic_cast<const RoundingDecoder*>(codec.decoder.get());
}

size_t Chain::bytes(const Codec& codec, const Point& point) {
  const Shape& shape = codec.code->shape();
  const bool soft = point.likelihoods || decodes_softly(codec, point);
  size_t bytes = 4 * bytes_of_bits(shape) + bytes_of_values(shape, soft) + point.channel->working_bytes();
  if (codec.iterates()) bytes += bytes_of_values(shape, true) + codec.decoder->traits().state_rows * sizeof(Row);
  if (point.detector) bytes += point.detector->samples() * sizeof(PerLane<float>) + point.detector->working_bytes();
  return bytes + bytes_for_symbols(point, shape.trial_length()) + working_bytes(shape, *codec.decoder, soft);
}

void Chain::draw_sent(uint64_t batch, RandomStream& noise) const {
  if (is_coupled_) return message_stream_of(point_, seed_, batch).fill(sent.bits);
  draw_messages(*codec_.code, noise, sent);
}

void Chain::send(uint64_t batch) const {
  RandomStream random = noise_stream_of(point_, seed_, batch);
  draw_sent(batch, random);
  carry(random);
}

void Chain::send_given(uint64_t batch) const {
  RandomStream random = noise_stream_of(point_, seed_, batch);
  carry(random);
}

Feedback Chain::send_on_request(uint64_t batch) const {
  // To read a failed word as it was received takes all of it beforehand.
  if (pieces_.empty() || !codec_.code->shape().has_feedback() || !codec_.delivers_estimates()) {
    send(batch);
    return Feedback();
  }
  RandomStream random = noise_stream_of(point_, seed_, batch);
  draw_sent(batch, random);
  codec_.code->encode_batch(sent, unsent_);
  return Feedback([this, random](size_t transmission) mutable { carry_piece(transmission, random); });
}

void Chain::carry(RandomStream& random) const {
  codec_.code->encode_batch(sent, pieces_.empty() ? words : unsent_);
  if (pieces_.empty()) return cross_channel(point_, *point_.channel, words, random, samples_);
  for (size_t piece = 0; piece < pieces_.size(); ++piece) carry_piece(piece, random);
}

void Chain::carry_piece(size_t piece, RandomStream& random) const {
  const size_t first = piece == 0 ? 0 : pieces_[piece - 1];
  const Batch part = words.slice(first, pieces_[piece] - first);
  std::ranges::copy(unsent_.slice(first, part.length()).bits, part.bits.begin());
  cross_channel(point_, *point_.channel, part, random, samples_);
}

void Chain::decode(const Row& wanted, Counters* counters, Rows flags, Feedback* feedback) const {
  const Output output{.messages = delivered,
                      .failed = failed,
                      .wanted = wanted,
                      .counters = counters,
                      .flags = flags,
                      .feedback = feedback};
  codec_.passes ? take_turns(output) : codec_.decode(words, output);
}

// The integers take the room of the floats.
RoundedValues Chain::rounded() const { return {reinterpret_cast<Row*>(words.soft.data()), words.soft.size()}; }

void Chain::send_rounded(uint64_t batch) const {
  RandomStream random = noise_stream_of(point_, seed_, batch);
  draw_sent(batch, random);
  codec_.code->encode_batch(sent, words);
  point_.channel->gaussian()->add_to(words.bits, point_.likelihoods->per_unit, rounding_->rounding(), rounded(),
                                     random);
}

void Chain::decode_rounded(const Row& wanted, Counters* counters) const {
  rounding_->decode_llrs(*codec_.code, {.bits = words.bits}, QueuedValues(rounded()),
                         {.messages = delivered, .failed = failed, .wanted = wanted, .counters = counters});
}

bool Chain::is_plain() const {
  return !is_coupled_ && !codec_.code->shape().has_feedback() && !codec_.passes && rounding_ == nullptr;
}

void Chain::run_batches(uint64_t first, Rows all_sent, Rows all_delivered, Rows all_failed, Counters* counters) const {
  const size_t rows = sent.bits.size();
  const size_t batches = all_sent.size() / rows;
  Batch messages = sent;
  Output output{.messages = delivered, .failed = failed, .wanted = Row::filled(true), .counters = counters};
  const auto encode = [&](size_t i, RandomStream& random, const Batch& codewords) {
    messages.bits = all_sent.subspan(i * rows, rows);
    draw_messages(*codec_.code, random, messages);
    codec_.code->encode_batch(messages, codewords);
  };
  const auto deliver = [&](size_t i, const Batch& received) {
    output.messages.bits = all_delivered.subspan(i * rows, rows);
    output.failed = all_failed.subspan(i * failed.size(), failed.size());
    codec_.decode(received, output);
  };

  size_t i = 0;
  const bool is_hard = words.soft.empty() && words.soft.of_symbols == nullptr && words.erased.empty();
  if (const std::optional<double> p = is_hard ? crossover_of(*point_.channel) : std::nullopt) {
    Scratch scratch;
    const Batch others = scratch.batch_like(words, words.length());
    for (; i + 2 <= batches; i += 2) {
      RandomStream random = noise_stream_of(point_, seed_, first + i);
      RandomStream next = noise_stream_of(point_, seed_, first + i + 1);
      encode(i, random, words);
      encode(i + 1, next, others);
      flip_pair(*p, random, words.bits, next, others.bits);
      deliver(i, words);
      deliver(i + 1, others);
    }
  }
  for (; i < batches; ++i) {
    RandomStream random = noise_stream_of(point_, seed_, first + i);
    encode(i, random, words);
    cross_channel(point_, *point_.channel, words, random, samples_);
    deliver(i, words);
  }
}

void Chain::detect(const Observation& observation, SoftValues priors, const Row& lanes) const {
  if (!point_.detector) return void(std::ranges::copy(observation.bits, words.bits.begin()));
  point_.detector->detect(observation, priors, lanes, words.soft);
  for (size_t i = 0; i < words.bits.size(); ++i) words.bits[i] = negative_lanes(words.soft[i]);
}

// A word that has succeeded keeps its message while the others of its trial go on.
void Chain::take_turns(const Output& output) const {
  const Traits& traits = codec_.decoder->traits();
  const size_t passes = codec_.passes.value_or(1);
  Scratch scratch;
  const Observation observation{scratch.copy_of(words.bits), samples_};
  const SoftValues priors = scratch.array<PerLane<float>>(passes > 1 ? words.bits.size() : 0);
  std::ranges::fill(priors, PerLane<float>{});
  const Rows open = scratch.rows(failed.size());
  std::ranges::fill(open, output.wanted);
  Output turn = output;
  turn.messages = scratch.batch_like(delivered, delivered.length());
  turn.failed = scratch.rows(failed.size());
  turn.state = scratch.rows(passes > 1 ? traits.state_rows : 0);

  for (size_t pass = 1; turn.wanted.any(); ++pass) {
    if (pass > 1) detect(observation, priors, turn.wanted);
    turn.extrinsic = pass < passes ? priors : SoftValues{};
    turn.resumes = pass > 1;
    codec_.decode(words, turn);
    for (size_t word = 0; word < open.size(); ++word) {
      copy_lanes(open[word], turn.share(word, open.size()).messages.bits,
                 output.share(word, open.size()).messages.bits);
      failed[word] = select(open[word], turn.failed[word], failed[word]);
      const Row goes_on = pass == passes ? Row{} : traits.can_fail ? open[word] & turn.failed[word] : open[word];
      (open[word] & ~goes_on).for_each_lane([&](size_t lane) { output.count("passes", lane, pass); });
      open[word] = goes_on;
    }
    turn.wanted = or_all(open);
  }
}

Row lanes_between(uint64_t batch, uint64_t first, uint64_t end) {
  const uint64_t start = batch * kLanes;
  Row lanes = Row::filled(true);
  if (start < first) lanes = ~Row::first(first - start);
  if (end - start < kLanes) lanes &= Row::first(end - start);
  return lanes;
}

}  // namespace fecsim
