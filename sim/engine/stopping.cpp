#include "sim/engine/stopping.hpp"

#include <cmath>
#include <limits>

#include "channels/units.hpp"
#include "sim/estimate/interval.hpp"
#include "sim/estimate/throughput.hpp"
#include "sim/experiment/open_range.hpp"
#include "sim/theory/exact/impossible.hpp"

namespace fecsim {
namespace {

bool waits_for_undetected(const StopRule& rule) {
  return !rule.word_errors && !rule.bit_errors && !rule.relative_width;
}

bool is_hopeless(const Curve& curve, const Point& point) {
  const StopRule& rule = curve.stop;
  if (rule.max_words || rule.max_seconds || rule.throughput_width) return false;
  const Damage damage = point.channel->worst_damage();
  return point.error_free || curve.codec.decoder->survives(damage) ||
         (waits_for_undetected(rule) && (point.never_miscorrected || never_miscorrects(curve.codec, damage)));
}

uint64_t divide_up(uint64_t a, uint64_t b) { return a / b + (a % b != 0 ? 1 : 0); }

std::vector<double> noise_by_point(const Curve& curve) {
  std::vector<double> levels;
  for (const Point& point : curve.points) {
    const std::optional<double> noise = noise_of(*point.channel, curve.codec.code->shape().q);
    if (!noise || point.channel->law().index() != curve.points.front().channel->law().index()) return {};
    levels.push_back(*noise);
  }
  const auto [least, most] = std::ranges::minmax(levels);
  return most - least > 1e-9 * most ? levels : std::vector<double>();
}

}  // namespace

// An error counts as two erasures.
std::optional<double> noise_of(const Channel& channel, size_t q) {
  const NoiseLaw law = without_units(channel.law());
  if (const auto* hits = std::get_if<IndependentHits>(&law)) return 2 * hits->p_error + hits->p_erasure;
  if (const auto* hits = std::get_if<FixedHits>(&law)) return 2 * hits->errors + hits->erasures;
  if (const auto* hits = std::get_if<BurstHits>(&law)) return hits->p_hit * static_cast<double>(hits->length);
  if (const auto* hits = std::get_if<MarkovHits>(&law)) return mean_hits(*hits);
  const std::optional<Capacity> capacity = channel.capacity(q, kCapacityEffort);
  return capacity ? std::optional(capacity->lost_bits) : std::nullopt;
}

Measure measure_of(const OpenRange& range) { return range.is_of_bits ? kBitErrors : kWordErrors; }

Estimate rate_in_range(const OpenRange& range, const Shape& shape, const Point& point, const Tally& tally) {
  const Measure measure = measure_of(range);
  return estimate_rate(tally[measure], tally.trials, shape.words_per_trial * chances_a_word(measure, shape),
                       kRangeConfidence, point.channel->distinct_trials());
}

uint64_t next_look_after(uint64_t stream_position) {
  const uint64_t spacing = std::max<uint64_t>(kLanes, std::bit_floor(stream_position) / 32);
  return stream_position - stream_position % spacing + spacing;
}

std::vector<WidthTarget> width_targets(const StopRule& rule, double confidence) {
  std::vector<WidthTarget> targets;
  for (const auto& [reason, measure, errors] : kErrorTargets) {
    if (const std::optional<uint64_t>& count = rule.*errors)
      targets.push_back({reason, measure, 2 * normal_score(confidence) / std::sqrt(static_cast<double>(*count))});
  }
  if (rule.relative_width) targets.push_back({StopReason::relative_width, kWordErrors, *rule.relative_width});
  return targets;
}

Stopping::Stopping(const Curve& curve, const Point& point, double confidence)
    : rule_(curve.stop),
      shape_(curve.codec.code->shape()),
      point_(point),
      range_(curve.range.get()),
      words_per_trial_(shape_.words_per_trial),
      confidence_(confidence),
      distinct_trials_(point.channel->distinct_trials()),
      hopeless_(is_hopeless(curve, point)),
      elsewhere_(curve.left_to_first_shard) {}

StopReason Stopping::reason(const PointState& state) const {
  const bool out_of_time = seconds_allowed(state) <= 0;
  if (elsewhere_ && state.tally.trials == 0) return StopReason::skipped;
  if (state.tally.trials == 0) return out_of_time ? StopReason::max_seconds : StopReason::unfinished;
  const bool capped = trials_allowed(state) == 0;
  const bool looking =
      state.stream_position == 0 || next_look_after(state.stream_position - 1) == state.stream_position;
  if (looking && state.tally.trials >= divide_up(rule_.min_words, words_per_trial_)) {
    if (StopReason target = target_met(state.tally); target != StopReason::unfinished) return target;
  }
  if (capped) return ends_with_trace() ? StopReason::end_of_trace : StopReason::max_words;
  return out_of_time ? StopReason::max_seconds : StopReason::unfinished;
}

// A trace that has not met a target in one pass may never do so.
bool Stopping::ends_with_trace() const {
  return distinct_trials_ != kEndlessTrials && !rule_.max_words && !rule_.max_seconds;
}

StopReason Stopping::target_met(const Tally& tally) const {
  for (const auto& [met, measure, errors] : kErrorTargets) {
    if (const std::optional<uint64_t>& count = rule_.*errors; count && tally[measure].sum >= *count) return met;
  }
  if (narrow_enough(tally)) return StopReason::relative_width;
  if (throughput_excess(tally) <= 1) return StopReason::throughput_width;
  // What has been seen outweighs any claim.
  const Count& awaited = waits_for_undetected(rule_) ? tally.undetected_errors : tally.word_errors;
  if (hopeless_ && awaited.sum == 0) return StopReason::no_errors_possible;
  return is_below_range(tally) ? StopReason::below_range : StopReason::unfinished;
}

// Nobody asked for this point's rate, and a target might never be met there. But a crossing can be read off only
// between points that have errors, so it waits longer for its first. Both numbers are errors that the lower rate would
// give.
bool Stopping::is_below_range(const Tally& tally) const {
  constexpr double kEnough = 40;
  constexpr double kEnoughWithNone = 200;
  const bool waits_for_errors =
      rule_.word_errors || rule_.bit_errors || rule_.undetected_errors || rule_.relative_width;
  if (range_ == nullptr || !waits_for_errors || rule_.throughput_width) return false;
  const Measure measure = measure_of(*range_);
  const double expected = range_->lower * static_cast<double>(tally.trials) *
                          static_cast<double>(words_per_trial_ * chances_a_word(measure, shape_));
  const auto errors = static_cast<double>(tally[measure].sum);
  return errors < expected &&
         expected * static_cast<double>(point_.shard.count) >= (errors > 0 ? kEnough : kEnoughWithNone) &&
         rate_in_range(*range_, shape_, point_, tally).high < range_->lower;
}

// The normal interval is narrower than the real one and far cheaper, so it goes first.
bool Stopping::narrow_enough(const Tally& tally) const {
  if (!rule_.relative_width || static_cast<double>(tally.word_errors.sum) < errors_for_width(tally)) return false;
  const Estimate wer = estimate_rate(tally.word_errors, tally.trials, words_per_trial_, confidence_, distinct_trials_);
  return wer.high - wer.low <= *rule_.relative_width * wer.value;
}

// Its interval's width over the one that is wanted; infinite without that rule. Where no word is delivered, no interval
// is narrow beside 0, so the width is never asked to be less than for a hundredth of the code's least rate.
double Stopping::throughput_excess(const Tally& tally) const {
  if (!rule_.throughput_width || tally.trials == 0) return INFINITY;
  const Estimate rate = estimate_throughput(tally, shape_, confidence_, distinct_trials_);
  return (rate.high - rate.low) / std::max(rate.value, shape_.rate() / 100) / *rule_.throughput_width;
}

double Stopping::errors_for_width(const Tally& tally) const {
  const auto errors = static_cast<double>(tally.word_errors.sum);
  const double variance_to_mean =
      errors > 0 ? tally.word_errors.squares / errors - errors / static_cast<double>(tally.trials) : 1;
  return std::pow(2 * normal_score(confidence_) / *rule_.relative_width, 2) * variance_to_mean;
}

uint64_t Stopping::trials_allowed(const PointState& state) const {
  const uint64_t trials = ends_with_trace() ? std::max(distinct_trials_, divide_up(rule_.min_words, words_per_trial_))
                                            : divide_up(rule_.max_words.value_or(UINT64_MAX), words_per_trial_);
  const uint64_t cap = std::min(trials, UINT64_MAX / 4);
  return cap - std::min(cap, state.tally.trials);
}

double Stopping::trials_expected(const PointState& state, double sigmas) const {
  const Tally& tally = state.tally;
  const auto trials = static_cast<double>(tally.trials);
  double needed = hopeless_ && (waits_for_undetected(rule_) || tally.word_errors.sum == 0)
                      ? 0
                      : std::numeric_limits<double>::infinity();
  const auto consider = [&](double target, const Count& count) {
    const double errors = static_cast<double>(count.sum) + sigmas * (std::sqrt(count.squares) + 1);
    if (errors > 0) needed = std::min(needed, trials * target / errors);
  };
  for (const ErrorTarget& target : kErrorTargets) {
    if (const std::optional<uint64_t>& count = rule_.*target.errors)
      consider(static_cast<double>(*count), tally[target.measure]);
  }
  if (rule_.relative_width) consider(errors_for_width(tally), tally.word_errors);
  // Where all words fare alike the width falls as 1 / trials, and otherwise more slowly.
  if (rule_.throughput_width && tally.trials > 0) needed = std::min(needed, trials * throughput_excess(tally));
  needed = std::max({needed, trials, static_cast<double>(divide_up(rule_.min_words, words_per_trial_))}) - trials;
  return rule_.max_words || ends_with_trace() ? std::min(needed, static_cast<double>(trials_allowed(state))) : needed;
}

UntilWer::UntilWer(const Curve& curve) : curve_(&curve) {
  if (curve.stop.until_wer) noise_ = noise_by_point(curve);
}

Positions UntilWer::order() const {
  Positions points = complement({}, curve_->points.size());
  if (!noise_.empty()) std::ranges::stable_sort(points, std::greater<>(), [&](size_t point) { return noise_[point]; });
  return points;
}

void UntilWer::note(size_t point, const Estimate& wer) {
  if (wer.low > (worst_ ? worst_->wer.low : 0)) worst_ = {point, wer};
  if (!below_ && wer.high < curve_->stop.until_wer.value_or(0)) below_ = {point, wer};
}

bool UntilWer::skips(size_t point) const {
  if (!below_) return false;
  if (!noise_.empty()) return noise_[point] < noise_[below_->point] || noise_[point] == 0;
  if (!worst_ || worst_->wer.low <= below_->wer.high) return false;
  const auto x = [&](size_t index) { return curve_->points[index].x; };
  return (x(point) > x(below_->point)) == (x(below_->point) > x(worst_->point));
}

}  // namespace fecsim
