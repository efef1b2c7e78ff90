#include "sim/link/trials.hpp"

#include "codes/simd/counting.hpp"
#include "sim/estimate/error_rows.hpp"

namespace fecsim {
namespace {

Count count_of(ConstRows rows, const Row& lanes) {
  const Moments moments = count_moments(rows, lanes);
  return {moments.sum, static_cast<double>(moments.squares)};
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
  const Chain chain(codec, point, seed, scratch);
  Tally tally{.trials = end - first};
  for (uint64_t batch = first / kLanes; batch * kLanes < end; ++batch) {
    const Row lanes = lanes_between(batch, first, end);
    const bool digests_received = digests != nullptr && digests->wants_received && batch == first / kLanes;
    if (digests_received) chain.send(batch);
    Feedback feedback = digests_received ? Feedback() : chain.send_on_request(batch);
    if (digests_received) digests->received = digest_of_received(chain.words, lanes);
    chain.decode(lanes, counters, {}, &feedback);
    // With no errors, only this shows that the decoder has changed.
    if (digests_received) digests->received += digest_of(feedback.retransmitted(), lanes);
    const bool seeks_errors = digests != nullptr && digests->wants_errors && tally.word_errors.sum == 0;
    if (seeks_errors) digests->batch = batch;
    count_batch(codec.code->shape(), chain.sent.bits, chain.delivered.bits, chain.failed, lanes, tally,
                seeks_errors ? &digests->errors : nullptr, feedback.retransmitted());
  }
  return tally;
}

}  // namespace fecsim
