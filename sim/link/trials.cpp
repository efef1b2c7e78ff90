#include "sim/link/trials.hpp"

#include "codes/simd/counting.hpp"
#include "sim/estimate/error_rows.hpp"
#include "sim/link/by_position.hpp"
#include "sim/link/stream.hpp"

namespace fecsim {
namespace {

Count count_of(ConstRows rows, const Row& lanes, size_t batches = 1) {
  const Moments moments = count_moments(rows, lanes, batches);
  return {moments.sum, static_cast<double>(moments.squares)};
}

// To count the errors of one batch of short words takes less time than to set about it. So several are counted
// together, an even number that stays in the nearest cache.
size_t batches_at_once(const Chain& chain) {
  constexpr size_t kRows = 96;
  return chain.is_plain() && !chain.sent.bits.empty() ? kRows / chain.sent.bits.size() / 2 * 2 : 1;
}

void run_batches(const Chain& chain, Shape shape, uint64_t first, size_t batches, Tally& tally, Counters* counters) {
  Scratch scratch;
  const Rows sent = scratch.rows(batches * chain.sent.bits.size());
  const Rows delivered = scratch.rows(sent.size());
  const Rows failed = scratch.rows(batches * chain.failed.size());
  chain.run_batches(first, sent, delivered, failed, counters);
  shape.words_per_trial *= batches;
  for_each_kind_of_error(shape, sent, delivered, failed, [&](Measure kind, ConstRows errors) {
    tally[kind] += count_of(errors, Row::filled(true), batches);
  });
  if (shape.q == 2) tally.bit_errors = tally.symbol_errors;
}

Feedback send_and_decode(const Chain& chain, uint64_t batch, const Row& lanes, Counters* counters, uint64_t* digest) {
  if (chain.can_round()) {
    chain.send_rounded(batch);
    if (digest != nullptr) *digest = digest_of_received({.bits = chain.words.bits}, lanes);
    chain.decode_rounded(lanes, counters);
    return Feedback();
  }
  if (digest != nullptr) chain.send(batch);
  Feedback feedback = digest != nullptr ? Feedback() : chain.send_on_request(batch);
  if (digest != nullptr) *digest = digest_of_received(chain.words, lanes);
  chain.decode(lanes, counters, {}, &feedback);
  // With no errors, only this shows that the decoder has changed.
  if (digest != nullptr) *digest += digest_of(feedback.retransmitted(), lanes);
  return feedback;
}

}  // namespace

void count_batch(const Shape& shape, ConstRows sent, Rows delivered, ConstRows failed, const Row& counted, Tally& tally,
                 uint64_t* digest, ConstRows retransmitted) {
  uint64_t weight = 1;
  for_each_kind_of_error(shape, sent, delivered, failed, [&](Measure kind, ConstRows errors) {
    const Count count = count_of(errors, counted);
    tally[kind] += count;
    weight += 2;
    if (digest != nullptr && count.sum > 0) *digest += weight * digest_of(errors, counted);
    if (kind != kWordErrors || retransmitted.empty()) return;
    tally.retransmissions += count_of(retransmitted, counted);
    tally.retransmissions_in_vain += count_of(retransmitted, counted & errors[0]).sum;
  });
  if (shape.q == 2) tally.bit_errors = tally.symbol_errors;
}

Tally run_trials(const Codec& codec, const Point& point, uint64_t seed, uint64_t first, uint64_t end,
                 Counters* counters, Digests* digests) {
  Scratch scratch;
  std::optional<Chain> chain;
  if (!is_streamed(codec, point)) chain.emplace(codec, point, seed, scratch);
  const Coupled* coupled = coupled_within(*codec.code);
  const size_t at_once = chain && coupled == nullptr ? batches_at_once(*chain) : 1;
  Tally tally{.trials = end - first};
  for (uint64_t batch = first / kLanes; batch * kLanes < end; ++batch) {
    const Row lanes = lanes_between(batch, first, end);
    const bool digests_received = digests != nullptr && digests->wants_received && batch == first / kLanes;
    const bool seeks_errors = digests != nullptr && digests->wants_errors && tally.word_errors.sum == 0;
    const size_t whole = batch * kLanes < first ? 0 : std::min<uint64_t>(at_once, end / kLanes - batch);
    if (whole > 1 && !digests_received && !seeks_errors) {
      run_batches(*chain, codec.code->shape(), batch, whole, tally, counters);
      batch += whole - 1;
      continue;
    }
    if (digests_received) digests->received = 0;
    if (seeks_errors) digests->batch = batch;
    uint64_t* const received = digests_received ? &digests->received : nullptr;
    uint64_t* const errors = seeks_errors ? &digests->errors : nullptr;
    if (!chain) {
      stream_batch(codec, point, seed, batch, lanes, tally, counters, received, errors);
      continue;
    }
    const Feedback feedback = send_and_decode(*chain, batch, lanes, counters, received);
    if (coupled != nullptr)
      count_by_position(coupled->layout(), chain->sent.bits, chain->delivered.bits, lanes, counters);
    count_batch(codec.code->shape(), chain->sent.bits, chain->delivered.bits, chain->failed, lanes, tally, errors,
                feedback.retransmitted());
  }
  return tally;
}

}  // namespace fecsim
