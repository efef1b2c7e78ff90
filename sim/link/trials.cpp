#include "sim/link/trials.hpp"

#include "codes/simd/counting.hpp"
#include "sim/estimate/error_rows.hpp"

namespace fecsim {

void count_batch(const Shape& shape, ConstRows sent, Rows delivered, ConstRows failed, const Row& counted,
                 Tally& tally) {
  for_each_kind_of_error(shape, sent, delivered, failed, [&](Count Tally::*kind, ConstRows errors) {
    const Moments moments = count_moments(errors, counted);
    tally.*kind += Count{moments.sum, static_cast<double>(moments.squares)};
  });
  if (shape.q == 2) tally.bit_errors = tally.symbol_errors;
}

Tally run_trials(const Codec& codec, const Point& point, uint64_t seed, uint64_t first, uint64_t end,
                 Counters* counters, Digests* digests) {
  Scratch scratch;
  const Chain chain(codec, point, seed, scratch);
  const Rows wrong_or_failed = scratch.rows(chain.sent.bits.size() + chain.failed.size());
  const Rows wrong = wrong_or_failed.first(chain.sent.bits.size());
  Tally tally{.trials = end - first};
  for (uint64_t batch = first / kLanes; batch * kLanes < end; ++batch) {
    const Row lanes = lanes_between(batch, first, end);
    chain.send(batch);
    if (digests != nullptr && digests->wants_received && batch == first / kLanes)
      digests->received = digest_of_received(chain.words, lanes);
    chain.decode(lanes, counters);
    const bool seeks_errors = digests != nullptr && tally.word_errors.sum == 0;
    if (seeks_errors) xor_rows(chain.sent.bits, chain.delivered.bits, wrong);
    count_batch(codec.code->shape(), chain.sent.bits, chain.delivered.bits, chain.failed, lanes, tally);
    if (!seeks_errors || tally.word_errors.sum == 0) continue;
    std::ranges::copy(chain.failed, wrong_or_failed.last(chain.failed.size()).begin());
    digests->batch = batch;
    digests->errors = digest_of(wrong_or_failed, lanes);
  }
  return tally;
}

}  // namespace fecsim
