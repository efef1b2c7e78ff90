#include "sim/link/trials.hpp"

#include "codes/simd/counting.hpp"
#include "sim/estimate/error_rows.hpp"

namespace fecsim {

void count_batch(const Shape& shape, ConstRows sent, Rows delivered, ConstRows failed, const Row& counted, Tally& tally,
                 uint64_t* digest) {
  uint64_t weight = 1;
  for_each_kind_of_error(shape, sent, delivered, failed, [&](Measure kind, ConstRows errors) {
    const Moments moments = count_moments(errors, counted);
    tally[kind] += Count{moments.sum, static_cast<double>(moments.squares)};
    weight += 2;
    if (digest != nullptr && moments.sum > 0) *digest += weight * digest_of(errors, counted);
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
    chain.send(batch);
    if (digests != nullptr && digests->wants_received && batch == first / kLanes)
      digests->received = digest_of_received(chain.words, lanes);
    chain.decode(lanes, counters);
    const bool seeks_errors = digests != nullptr && digests->wants_errors && tally.word_errors.sum == 0;
    if (seeks_errors) digests->batch = batch;
    count_batch(codec.code->shape(), chain.sent.bits, chain.delivered.bits, chain.failed, lanes, tally,
                seeks_errors ? &digests->errors : nullptr);
  }
  return tally;
}

}  // namespace fecsim
