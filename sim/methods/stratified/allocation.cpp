#include "sim/methods/stratified/allocation.hpp"

#include <cmath>
#include <limits>
#include <set>

#include "sim/theory/exact/impossible.hpp"

namespace fecsim {
namespace {

// With nothing more to learn, an interval is this narrow.
constexpr double kSettled = 1e-9;

std::string hits_text(const Hits& hits) {
  if (hits.erasures == 0) return fmt::format("{} errors", hits.errors);
  return fmt::format("{}{} erasures", hits.errors > 0 ? fmt::format("{} errors and ", hits.errors) : "", hits.erasures);
}

constexpr Estimate kUnknownRate{.value = 0, .low = 0, .high = 1};
constexpr long double kUnsampledPenalty = 50;

// All five are there, if only as unknown.
Rates rates_within(const Stratum& stratum, const Shape& shape, double confidence) {
  // Part of an enumeration is no random sample.
  if (stratum.tally.trials == 0 || (stratum.enumerated && !stratum.is_exact()))
    return {kUnknownRate, kUnknownRate, kUnknownRate, kUnknownRate, kUnknownRate};
  Rates rates = estimate_rates(stratum.tally, shape, confidence);
  rates.ser = rates.ser.value_or(kUnknownRate);
  rates.ber = rates.ber.value_or(kUnknownRate);
  if (!stratum.is_exact()) return rates;
  const auto settle = [](Estimate& rate) { rate.low = rate.high = rate.value; };
  settle(rates.wer);
  settle(rates.uer);
  // An erasure reads as 0, so what it does to a message depends on the message, and that was drawn at random.
  if (stratum.hits.erasures > 0 && rates.wer.value > 0) return rates;
  for (Estimate* rate : {&rates.fer, &*rates.ser, &*rates.ber}) settle(*rate);
  return rates;
}

}  // namespace

struct Component {
  Hits hits;
  long double weight;
  Estimate rate = kUnknownRate;
  uint64_t trials = 0;
};

// From the rates within strata to a point's rate, its interval, and where more trials would narrow it most.
//
// Deviations of strata that have shown errors are independent, and add in squares (Zou and Donner's recovery of
// variance from limits). A stratum that has shown none, and the `rest`, count in full at their upper limits.
class Mixture {
 public:
  Mixture(std::vector<Component> components, long double rest) : components_(std::move(components)), unseen_(rest) {
    for (const auto& [hits, weight, rate, trials] : components_) {
      const auto squared = [](long double deviation) { return deviation * deviation; };
      value_ += weight * rate.value;
      if (trials == 0) unsampled_ += weight;
      below_ += squared(weight * (rate.value - rate.low));
      (rate.value > 0 ? above_ : unseen_) +=
          rate.value > 0 ? squared(weight * (rate.high - rate.value)) : weight * rate.high;
    }
    below_ = std::sqrt(below_);
    above_ = std::sqrt(above_);
  }

  Estimate estimate() const {
    const auto as_rate = [](long double rate) { return static_cast<double>(std::clamp(rate, 0.0L, 1.0L)); };
    // The sum's own rounding must not put an exact rate outside its interval.
    const long double rounding = 1e-12L * value_;
    const long double high = value_ + above_ + unseen_ + rounding;
    return {.value = as_rate(value_),
            .low = as_rate(value_ - below_ - rounding),
            .high = high > 0 ? std::max(as_rate(high), std::numeric_limits<double>::min()) : 0};
  }

  // Infinite while no error has been seen, unless there can be none. What was not sampled is not only uncertain but
  // missing from the estimate, so it counts many times over.
  double relative_width() const {
    const long double width = below_ + above_ + unseen_ + kUnsampledPenalty * unsampled_;
    return width == 0 ? 0 : static_cast<double>(width / value_);
  }

  // What a component adds to the interval's width.
  long double share_of_width(const Component& component) const {
    const auto& [hits, weight, rate, trials] = component;
    const long double width = weight * (rate.high - rate.low);
    return rate.value > 0 && width > 0 ? width * width / (below_ + above_) : width;
  }

  // By about how much one more trial in it would narrow the interval.
  // An upper limit falls as 1 / trials, and a deviation as its square root.
  long double gain_a_trial(const Component& component) const {
    if (component.trials == 0) return kUnsampledPenalty * component.weight / kLanes;
    return share_of_width(component) / (component.rate.value > 0 ? 2 : 1) /
           std::max<uint64_t>(component.trials, kLanes);
  }

  long double best_gain() const {
    long double best = 0;
    for (const Component& component : components_) best = std::max(best, gain_a_trial(component));
    return best;
  }

  const std::vector<Component>& components() const { return components_; }

 private:
  std::vector<Component> components_;
  long double value_ = 0;
  long double below_ = 0;
  long double above_ = 0;
  long double unseen_;
  long double unsampled_ = 0;  // part of `unseen_`
};

Allocation::Allocation(const Curve& curve, size_t first, std::span<PointState> points, double confidence)
    : curve_(curve),
      points_(points),
      confidence_(confidence),
      source_(curve, first),
      targets_(width_targets(curve.stop, confidence)) {
  if (targets_.empty()) targets_.push_back({StopReason::exact, kWordErrors, kSettled});

  for (size_t i = 0; i < points.size(); ++i) {
    weights_.push_back(source_.weights_at(first + i));
    points[i].stop_reason = StopReason::unfinished;
    // After a change to the sweep, the strata may have come with any of its points.
    if (points[i].own<Strata>().all.size() > strata().size()) std::swap(points[i].own<Strata>().all, strata());
    if (i > 0) points[i].own<Strata>().all.clear();
  }
  for (size_t i = 0; i < strata().size(); ++i) known_[strata()[i].hits] = {i};
  // A step that was begun under a higher cap ends at this one.
  uint64_t allowed = trials_allowed();
  for (Stratum& stratum : strata()) {
    if (stratum.goal - stratum.tally.trials > allowed)
      stratum.goal = stratum.enumerated ? 0 : stratum.tally.trials + allowed;
    allowed -= stratum.goal - std::min(stratum.goal, stratum.tally.trials);
  }
  review();
}

Component Allocation::component(const Hits& hits, long double weight, Measure measure) {
  const auto found = known_.find(hits);
  if (found == known_.end()) return {hits, weight};
  Known& known = found->second;
  const Stratum& stratum = strata()[known.index];
  if (std::exchange(known.trials, stratum.tally.trials) != stratum.tally.trials) {
    known.rates = rates_within(stratum, curve_.codec.code->shape(), confidence_);
    if (never_miscorrects(curve_.codec, source_.damage_of(hits))) known.rates.uer = {0, 0, 0};
  }
  return {hits, weight, known.rates[measure], known.trials};
}

Mixture Allocation::mixture(size_t point, Measure measure) {
  std::vector<Component> components;
  for (const auto& [hits, weight] : weights_[point].strata) components.push_back(component(hits, weight, measure));
  return {std::move(components), weights_[point].rest};
}

void Allocation::review() {
  const auto is_open = [](const Stratum& stratum) { return stratum.tally.trials < stratum.goal; };
  bool time_left = false;
  for (size_t i = 0; i < points_.size(); ++i) time_left |= !points_[i].is_finished() && !is_out_of_time(i);
  for (Stratum& stratum : strata()) {
    if (!time_left && is_open(stratum)) stratum.goal = stratum.enumerated ? 0 : stratum.tally.trials;
    if (stratum.goal == 0) stratum = {.hits = stratum.hits};
  }

  const bool between_steps = std::ranges::none_of(strata(), is_open);
  for (size_t i = 0; i < points_.size(); ++i) {
    if (between_steps || !points_[i].is_finished()) points_[i].stop_reason = reason(i, between_steps);
  }
  if (between_steps) set_goals();
  for (size_t i = 0; i < points_.size(); ++i) {
    const auto estimate = [&](Measure measure) { return mixture(i, measure).estimate(); };
    points_[i].rates = Rates::of(curve_.codec.code->shape(), estimate);
    points_[i].own<Strata>().blame = blame(i);
  }
}

bool Allocation::is_out_of_time(size_t point) const {
  return points_[point].seconds >= curve_.stop.max_seconds.value_or(INFINITY);
}

uint64_t Allocation::trials_allowed() {
  const size_t words_per_trial = curve_.codec.code->shape().words_per_trial;
  const uint64_t cap = (curve_.stop.max_words.value_or(UINT64_MAX / 2) + words_per_trial - 1) / words_per_trial;
  return cap - std::min(cap, trials_in(strata()));
}

const WidthTarget& Allocation::nearest_target(size_t point) {
  if (targets_.size() == 1) return targets_.front();
  return *std::ranges::min_element(targets_, {}, [&](const WidthTarget& target) {
    return mixture(point, target.measure).relative_width() / target.width;
  });
}

StopReason Allocation::reason(size_t point, bool between_steps) {
  if (between_steps) {
    const uint64_t words_sent = trials_in(strata()) * curve_.codec.code->shape().words_per_trial;
    const WidthTarget& target = nearest_target(point);
    const Mixture mixed = mixture(point, target.measure);
    const bool can_narrow = mixed.best_gain() > 0;
    const Estimate rate = mixed.estimate();
    if (!can_narrow && mixed.relative_width() <= kSettled)
      return rate.value > 0 ? StopReason::exact : StopReason::no_errors_possible;
    if (mixed.relative_width() <= target.width && words_sent >= curve_.stop.min_words) return target.reason;
    if (trials_allowed() == 0) return StopReason::max_words;
    if (!can_narrow || weights_[point].rest > (rate.high - rate.low) * 0.99) return StopReason::out_of_reach;
  }
  return is_out_of_time(point) ? StopReason::max_seconds : StopReason::unfinished;
}

// Each unfinished point asks for half as many trials again in the strata that are nearly the best buy for it.
void Allocation::set_goals() {
  std::set<Hits> wanted;
  for (size_t point = 0; point < points_.size(); ++point) {
    if (points_[point].is_finished()) continue;
    const Mixture mixed = mixture(point, nearest_target(point).measure);
    const long double best = mixed.best_gain();
    for (const Component& part : mixed.components()) {
      if (mixed.gain_a_trial(part) > best / 4) wanted.insert(part.hits);
    }
  }
  uint64_t allowed = trials_allowed();
  for (const Hits& hits : wanted) {
    if (allowed > 0) raise_goal(hits, allowed);
  }
}

void Allocation::raise_goal(const Hits& hits, uint64_t& allowed) {
  if (known_.try_emplace(hits, Known{strata().size()}).second) strata().push_back({.hits = hits});
  Stratum& stratum = strata()[known_[hits].index];
  // An enumerated stratum is asked for more only if its bits were not settled; it then starts again as a sample.
  if (stratum.enumerated) stratum = {.hits = hits, .tally = {}, .stream_position = stratum.stream_position};
  uint64_t more = (stratum.tally.trials / 2 / kLanes + 1) * kLanes;
  if (const uint64_t patterns = source_.patterns_to_enumerate(hits);
      stratum.stream_position == 0 && stratum.tally.trials == 0 && patterns > 0 && patterns <= allowed / 4) {
    stratum.enumerated = true;
    more = patterns;
  }
  more = std::min(more, allowed);
  stratum.goal = stratum.tally.trials + more;
  allowed -= more;
}

std::string Allocation::blame(size_t point) {
  const WidthTarget& target = nearest_target(point);
  const Mixture mixed = mixture(point, target.measure);
  const Estimate rate = mixed.estimate();
  if (rate.high - rate.low <= std::max(target.width, 0.1) * rate.value) return "";
  std::string text = "more hits than can be drawn";
  long double widest = weights_[point].rest;
  const bool of_undetected = target.measure == kUndetectedErrors;
  for (const Component& part : mixed.components()) {
    if (mixed.share_of_width(part) <= widest) continue;
    widest = mixed.share_of_width(part);
    const Tally tally = known_.contains(part.hits) ? strata()[known_[part.hits].index].tally : Tally{};
    text =
        fmt::format("{}: {} {} of {}", hits_text(part.hits), tally[of_undetected ? kUndetectedErrors : kWordErrors].sum,
                    of_undetected ? "undetected" : "failed", tally.trials * curve_.codec.code->shape().words_per_trial);
  }
  return text;
}

}  // namespace fecsim
