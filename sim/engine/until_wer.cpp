#include "sim/engine/until_wer.hpp"

namespace fecsim {
namespace {

// On a scale that only the points of one curve share. An error counts as two erasures.
std::optional<double> noise_of(const Channel& channel, size_t q) {
  const NoiseLaw law = channel.law();
  if (const auto* hits = std::get_if<IndependentHits>(&law)) return 2 * hits->p_error + hits->p_erasure;
  if (const auto* hits = std::get_if<FixedHits>(&law)) return 2 * hits->errors + hits->erasures;
  if (const auto* hits = std::get_if<BurstHits>(&law)) return hits->p_hit * static_cast<double>(hits->length);
  if (const auto* hits = std::get_if<MarkovHits>(&law)) return mean_hits(*hits);
  const std::optional<Capacity> capacity = channel.capacity(q, kCapacityEffort);
  return capacity ? std::optional(capacity->lost_bits) : std::nullopt;
}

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
