#include "sim/engine/trials.hpp"

#include "codes/core/kernels/counting.hpp"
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
                 Counters* counters) {
  Scratch scratch;
  const Chain chain(codec, point, seed, scratch);
  Tally tally{.trials = end - first};
  for (uint64_t batch = first / kLanes; batch * kLanes < end; ++batch) {
    const Row lanes = lanes_between(batch, first, end);
    chain.send(batch);
    chain.decode(lanes, counters);
    count_batch(codec.code->shape(), chain.sent.bits, chain.delivered.bits, chain.failed, lanes, tally);
  }
  return tally;
}

}  // namespace fecsim
