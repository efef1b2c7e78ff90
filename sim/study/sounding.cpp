#include "sim/study/sounding.hpp"

#include <cmath>

#include "codes/core/error.hpp"
#include "sim/engine/point_text.hpp"
#include "sim/engine/stopping.hpp"
#include "sim/experiment/open_range.hpp"
#include "sim/theory/exact/exact_rates.hpp"

namespace fecsim {
namespace {

// A method for rare errors is called on only where so many plain trials show fewer errors than this.
constexpr uint64_t kPlainTrials = 4 * kLanes;
constexpr uint64_t kPlainErrors = 20;

double exact_rate_in_range(const Curve& curve) {
  constexpr double kSteps = 3e10;
  const Measure measure = measure_of(*curve.range);
  const std::optional<Estimate> rate = exact_rate_within(curve, measure, kSteps);
  if (rate && !std::isnan(rate->value)) return rate->value;
  Plan plan;
  plan.curves = {curve};
  Theory theory(1);
  add_exact_rates(plan, theory);
  if (const std::vector<double>* exact = theory[0].find(kMeasures[measure].exact())) return exact->front();
  refuse(R"(there is no exact {} to find the range by; give "wer")", curve.range->rate_name());
}

// Words that were sent again, and those that were wrongly taken as right.
uint64_t troubled_words(const PointState& state) {
  uint64_t words = state.tally.undetected_errors.sum;
  if (const auto found = state.counters.all().find("transmissions"); found != state.counters.all().end()) {
    for (const auto& [transmissions, count] : found->second.words) words += transmissions > 1 ? count : 0;
  }
  return std::clamp(words, state.tally.word_errors.sum, state.tally.trials);
}

}  // namespace

Sounding::Sounding(Curve curve) : curve_(std::move(curve)) {
  curve_.stop = curve_.range->stop;
  curve_.stop.until_wer.reset();
  curve_.points.front().shard = {};
  curve_.left_to_first_shard = false;
}

bool Sounding::work_out() {
  const bool is_safe = curve_.codec.decoder->survives(point().channel->worst_damage());
  const bool is_sent_once = curve_.codec.code->shape().transmissions.most <= 1;
  if (is_simulated(curve_.method) && !(is_safe && is_sent_once)) return false;
  rate_ = clean_rate_ = Estimate{is_safe ? 0 : exact_rate_in_range(curve_)};
  is_final_ = true;
  return true;
}

// Stages end where a run looks at its targets, so they change no count.
std::pair<Curve, PointState> Sounding::next_stage(uint64_t least_trials) const {
  Curve stage = curve_;
  StopRule& stop = stage.stop;
  if (curve_.method != Method::direct && trials() >= kPlainTrials) {
    stop = {.relative_width = std::max(1.0, stop.relative_width.value_or(0)),
            .max_words = stop.max_words,
            .max_seconds = stop.max_seconds};
    return {std::move(stage), PointState{}};
  }
  if (curve_.method != Method::direct) stop = {.max_seconds = stop.max_seconds};
  stage.method = Method::direct;
  const uint64_t goal = trials() == 0 ? least_trials : std::max<uint64_t>(kLanes, 2 * trials());
  stop.max_words = std::min(stop.max_words.value_or(UINT64_MAX), goal * curve_.codec.code->shape().words_per_trial);
  return {std::move(stage), state_};
}

void Sounding::take(const Curve& stage, PointState state) {
  state_ = std::move(state);
  const Shape& shape = curve_.codec.code->shape();
  if (stage.method != Method::direct) {
    const Estimate rate = state_.rates ? (*state_.rates)[measure_of(*curve_.range)] : Estimate{};
    rate_ = clean_rate_ = std::isnan(rate.high) ? Estimate{0, 0, 1} : rate;
    is_final_ = is_rough_ = true;
    return;
  }
  if (trials() == 0) {
    refuse(R"("{}": at {} = {} no batch ended within max_seconds, so its range cannot be found; raise that)",
           curve_.label, curve_.x_name, x_text(point().x));
  }
  rate_ = clean_rate_ = rate_in_range(*curve_.range, shape, point(), state_.tally);
  troubled_ = state_.tally.word_errors.sum;
  const uint64_t distinct = point().channel->distinct_trials();
  if (curve_.method == Method::direct && shape.transmissions.most > 1) {
    troubled_ = troubled_words(state_);
    clean_rate_ = estimate_rate({troubled_, static_cast<double>(troubled_)}, trials(), 1, kRangeConfidence, distinct);
  }
  is_final_ = state_.stop_reason != StopReason::max_words || trials() >= distinct;
  if (curve_.method == Method::direct) {
    is_final_ |= trials() * shape.words_per_trial >= curve_.stop.max_words.value_or(UINT64_MAX);
  } else {
    is_final_ = is_rough_ = is_final_ || (trials() >= kPlainTrials && troubled_ >= kPlainErrors);
  }
}

// A stage's cap hides two reasons to end: the end of a trace, and that no undetected error is possible.
const PointState* Sounding::head_start() const {
  const bool serves = curve_.method == Method::direct && trials() > 0 && !curve_.stop.undetected_errors &&
                      point().channel->has_independent_trials();
  return serves ? &state_ : nullptr;
}

}  // namespace fecsim
