#include "sim/study/paired.hpp"

#include <atomic>
#include <cmath>
#include <map>
#include <mutex>

#include "codes/core/stop.hpp"
#include "codes/simd/counting.hpp"
#include "sim/engine/workers.hpp"
#include "sim/estimate/error_rows.hpp"
#include "sim/link/chain.hpp"

namespace fecsim {
namespace {

// A row for each chance of an error in a trial.
std::vector<Row> errors_in_batch(const Curve& curve, size_t point, Measure kind, const Share& share, uint64_t batch,
                                 const Row& lanes) {
  const Shape& shape = curve.codec.code->shape();
  if (shape.q == 2 && kind == kBitErrors) kind = kSymbolErrors;
  Scratch scratch;
  const Chain chain(curve.codec, curve.points[point], share.seed, scratch);
  chain.send(share.shard.batch(batch));
  chain.decode(lanes);
  std::vector<Row> errors;
  for_each_kind_of_error(shape, chain.sent.bits, chain.delivered.bits, chain.failed, [&](Measure each, ConstRows rows) {
    if (each == kind) errors.assign(rows.begin(), rows.end());
  });
  return errors;
}

// The square of a difference is 2 a^2 + 2 b^2 - (a + b)^2, and each of those is a count of rows.
void add_pair(const std::vector<Row>& first, const std::vector<Row>& second, const Row& lanes, PairedTally& tally) {
  const size_t chances = first.size();
  std::vector<Row> apart(2 * chances);
  for (size_t i = 0; i < chances; ++i) {
    apart[i] = first[i] & ~second[i];
    apart[chances + i] = second[i] & ~first[i];
  }
  const Moments of_first = count_moments(std::span(apart).first(chances), lanes);
  const Moments of_second = count_moments(std::span(apart).last(chances), lanes);
  tally.chances = chances;
  tally.in_both += count_moments(first, lanes).sum - of_first.sum;
  tally.only_in_first += of_first.sum;
  tally.only_in_second += of_second.sum;
  tally.squared_differences += 2 * (of_first.squares + of_second.squares) - count_moments(apart, lanes).squares;
}

}  // namespace

std::vector<PointPair> points_in_common(const Curve& first, const Curve& second) {
  std::map<uint64_t, size_t> of_second;
  for (size_t i = 0; i < second.points.size(); ++i) of_second.emplace(second.points[i].stream_key, i);
  std::vector<PointPair> pairs;
  for (size_t i = 0; i < first.points.size(); ++i) {
    if (const auto twin = of_second.find(first.points[i].stream_key); twin != of_second.end())
      pairs.emplace_back(i, twin->second);
  }
  return pairs;
}

bool sees_same_noise(const Curve& first, const Curve& second) {
  const bool overlap = first.code_key == second.code_key && first.channel_label == second.channel_label &&
                       !points_in_common(first, second).empty();
  return (overlap || std::ranges::equal(first.points, second.points, {}, &Point::stream_key, &Point::stream_key)) &&
         decodes_softly(first) == decodes_softly(second) && first.points.front().channel->has_independent_trials();
}

PairedTally run_paired(const Curve& first, const Curve& second, PointPair point, Measure kind,
                       const Stretches& stretches, int threads) {
  PairedTally total{.trials = trials_in(stretches)};
  // Batches are dealt like cards into so many hands that the threads end together.
  const uint64_t hands = 64 * static_cast<uint64_t>(threads);
  std::atomic<uint64_t> next_hand = 0;
  std::mutex adding;
  std::atomic<bool> is_abandoned = false;
  const auto play_hands = [&] {
    PairedTally own;
    for (uint64_t hand = next_hand++; hand < hands; hand = next_hand++) {
      uint64_t batch = hand;
      for (const auto& [share, trials] : stretches) {
        for (; batch * kLanes < trials; batch += hands) {
          if (is_abandoned) return;
          check_for_stop();
          const Row lanes = lanes_between(batch, 0, trials);
          add_pair(errors_in_batch(first, point.first, kind, share, batch, lanes),
                   errors_in_batch(second, point.second, kind, share, batch, lanes), lanes, own);
        }
        batch -= (trials + kLanes - 1) / kLanes;
      }
    }
    const std::lock_guard lock(adding);
    total.chances = std::max(total.chances, own.chances);
    total.in_both += own.in_both;
    total.only_in_first += own.only_in_first;
    total.only_in_second += own.only_in_second;
    total.squared_differences += own.squared_differences;
  };
  on_threads(threads, [&] {
    try {
      play_hands();
    } catch (...) {
      is_abandoned = true;
      throw;
    }
  });
  return total;
}

// Bonett and Price's interval: the normal one, after adding a trial that each decoder loses. Such a trial has as many
// errors as a typical one in which they differ, or if there is none, all that it can have.
Estimate paired_difference(const PairedTally& tally, double confidence) {
  const auto apart = static_cast<double>(tally.only_in_first + tally.only_in_second);
  const auto squares = static_cast<double>(tally.squared_differences);
  const auto chances = static_cast<double>(tally.chances);
  const auto trials = static_cast<double>(tally.trials);
  const double sum = static_cast<double>(tally.only_in_second) - static_cast<double>(tally.only_in_first);
  const double size = apart > 0 ? std::max(1.0, squares / apart) : chances;
  const double padded = trials + 2;
  const double half_width = normal_score(confidence) * std::sqrt(squares + 2 * size * size - sum * sum / padded);
  return {sum / trials / chances, std::max(-1.0, (sum - half_width) / padded / chances),
          std::min(1.0, (sum + half_width) / padded / chances)};
}

}  // namespace fecsim
