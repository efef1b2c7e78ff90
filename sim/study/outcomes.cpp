// Each weight is settled by the decoder's guarantee, or by an exact route, or by decoding all its patterns. The others
// are sampled, in rounds that share the time evenly.
#include "sim/study/outcomes.hpp"

#include <atomic>
#include <cmath>

#include "channels/conditioned.hpp"
#include "codes/algebra/linear_code.hpp"
#include "codes/core/stop.hpp"
#include "sim/engine/workers.hpp"
#include "sim/estimate/binomial.hpp"
#include "sim/link/trials.hpp"
#include "sim/theory/exact/impossible.hpp"
#include "sim/theory/exact/route.hpp"

namespace fecsim {
namespace {

constexpr size_t kLongestListedWhole = 32;
constexpr size_t kWeightsPastCorrection = 8;
constexpr uint64_t kFirstSamples = 8;        // a slow decoder spares the other lanes
constexpr uint64_t kEnoughOfEach = 100'000;  // a share is then known to 0.6%
constexpr double kTurnSeconds = 0.01;
constexpr double kRoundingOfFormulas = 1e-12;
constexpr size_t kMostPlacingsTable = size_t{1} << 22;

// The trials of a point so far. Each turn takes more of them, until a turn is long enough.
struct Sampling {
  Point point;
  Tally tally = {};
  uint64_t batches_a_turn = 1;

  void take_turn(const Codec& codec, uint64_t last = UINT64_MAX) {
    const uint64_t first = tally.trials;
    const uint64_t end = first < kLanes ? std::max(kFirstSamples, 4 * first) : first + batches_a_turn * kLanes;
    const double start = now();
    tally += run_trials(codec, point, 0, first, std::min(end, last));
    if (first >= kLanes && now() - start < kTurnSeconds) batches_a_turn *= 2;
  }
};

struct WeightClass {
  size_t weight;
  Sampling sampling;
  std::optional<long double> wrong = {};  // these two where they are exact
  std::optional<long double> miscorrected = {};

  bool is_exact() const { return wrong && miscorrected; }
  bool is_untried() const { return !is_exact() && sampling.tally.trials == 0; }
};

Estimate exact_share(long double share) { return {static_cast<double>(std::clamp(share, 0.0L, 1.0L))}; }

class Census {
 public:
  Census(const Codec& codec, std::optional<size_t> heaviest, double deadline)
      : codec_(codec), shape_(codec.code->shape()), heaviest_(heaviest), deadline_(deadline) {
    if (trusts_guarantee()) prepare_formulas();
  }

  // False once there is nothing more to do, or no time for it.
  bool advance(int threads) {
    while (classes_.size() <= last_weight() && now() < deadline_) add_weight();
    const bool has_untried = std::ranges::any_of(classes_, &WeightClass::is_untried);
    std::vector<WeightClass*> open;
    for (WeightClass& each : classes_) {
      if (has_untried ? each.is_untried() : !is_settled(each)) open.push_back(&each);
    }
    std::atomic<size_t> next = 0;
    on_threads(threads, [&] {
      for (size_t i = next++; i < open.size() && now() < deadline_; i = next++) in_time([&] { take_turn(*open[i]); });
    });
    return !open.empty() && now() < deadline_;
  }

  Outcomes outcomes() const {
    Outcomes all;
    for (size_t w = 0; w < classes_.size() && !classes_[w].is_untried(); ++w)
      all.by_weight.push_back(outcome_of(classes_[w]));
    all.is_cut_short = all.by_weight.size() <= last_weight();
    return all;
  }

 private:
  // A distance that the user declared proves nothing.
  bool trusts_guarantee() const { return !codec_.code->distance().declared; }

  size_t last_weight() const {
    const size_t length = shape_.trial_length();
    if (heaviest_ || length <= kLongestListedWhole) return std::min(length, heaviest_.value_or(length));
    size_t last = std::max(codec_.decoder->guarantee().d, codec_.code->distance().at_least());
    for (const WeightClass& each : classes_) {
      const Tally& tally = each.sampling.tally;
      if (each.wrong ? *each.wrong < 1 : tally.word_errors.sum < tally.trials * shape_.words_per_trial)
        last = std::max(last, each.weight);
    }
    return std::min(length, last + kWeightsPastCorrection);
  }

  void in_time(const std::function<void()>& work) const {
    try {
      const TimeLimit limit(deadline_ - now());
      work();
    } catch (const Stopped&) {
      return;
    }
  }

  // LLRs are those of the channel, but never of one so noisy that a decoder would learn to invert the word.
  Point point_of(size_t weight) const {
    const auto channel_of = [&](size_t errors) { return uniform_placings({shape_}, {.errors = errors}, false); };
    Point point{.channel = channel_of(std::min(weight, (shape_.trial_length() - 1) / 2)),
                .likelihoods = {},
                .stream_key = weight};
    connect(codec_, point);
    point.channel = channel_of(weight);
    return point;
  }

  // They may take half the time.
  void prepare_formulas() {
    Curve curve;
    curve.codec = codec_;
    curve.points = {point_of(std::max<size_t>(last_weight(), 1))};
    const std::optional<exact::Problem> problem = exact::problem_of(curve);
    if (!problem) return;
    exact::RateSet missing = exact::rate_set({kWordErrors, kUndetectedErrors});
    for (const std::optional<exact::Route>& route : exact::routes_for(*problem, curve.points[0].channel->law())) {
      if (!route || (route->gives & missing).none()) continue;
      const double steps = route->preparing_cost + static_cast<double>(last_weight()) * route->cost_a_point;
      if (steps > 1e9 * (deadline_ - now()) / 2) continue;
      in_time([&] {
        formulas_.emplace_back(route->gives & missing, route->prepare());
        missing &= ~route->gives;
      });
    }
  }

  void add_weight() {
    WeightClass& added = classes_.emplace_back(WeightClass{classes_.size(), {point_of(classes_.size())}});
    const Channel& channel = *added.sampling.point.channel;
    if (!trusts_guarantee()) return;
    if (codec_.decoder->survives(channel.worst_damage())) {
      added.wrong = added.miscorrected = 0;
      return;
    }
    for (const auto& [gives, formula] : formulas_) {
      const exact::RateValues rates = formula(channel.law());
      if (gives[kWordErrors]) added.wrong = rates[kWordErrors];
      if (gives[kUndetectedErrors]) added.miscorrected = rates[kUndetectedErrors];
    }
    if (never_miscorrects(codec_, channel.worst_damage())) added.miscorrected = 0;
  }

  // How many patterns would settle the weight. Infinite where the outcome may also depend on the word that is sent.
  double patterns_to_list(const WeightClass& of) const {
    const bool can_list = shape_.q == 2 && shape_.words_per_trial == 1 && linear_part(*codec_.code) != nullptr &&
                          codec_.decoder->traits().sees_only_errors && !of.sampling.point.likelihoods &&
                          of.weight * shape_.n <= kMostPlacingsTable;
    return can_list ? static_cast<double>(std::round(std::exp(log_choose(shape_.n, of.weight)))) : INFINITY;
  }

  // A sample comes first, so that there is an answer if the time runs out.
  void take_turn(WeightClass& of) const {
    of.sampling.take_turn(codec_);
    const double patterns = patterns_to_list(of);
    if (patterns > 4 * static_cast<double>(of.sampling.tally.trials)) return;
    const auto count = static_cast<uint64_t>(patterns);
    Sampling listing{of.sampling.point};
    listing.point.channel = placings_in_order({shape_}, {.errors = of.weight}, true);
    while (listing.tally.trials < count) {
      if (now() > deadline_) return;
      listing.take_turn(codec_, count);
    }
    of.wrong = static_cast<long double>(listing.tally.word_errors.sum) / count;
    of.miscorrected = static_cast<long double>(listing.tally.undetected_errors.sum) / count;
  }

  bool is_settled(const WeightClass& of) const {
    if (of.is_exact()) return true;
    const Outcome outcome = outcome_of(of);
    const auto is_narrow = [&](const Estimate& share) {
      return share.low == share.high || share.value * static_cast<double>(outcome.samples) >= kEnoughOfEach;
    };
    const bool is_worth_listing = patterns_to_list(of) < 1000 * kEnoughOfEach;
    return !is_worth_listing && is_narrow(outcome.corrected) && is_narrow(outcome.detected) &&
           is_narrow(outcome.miscorrected);
  }

  Outcome outcome_of(const WeightClass& of) const {
    if (of.is_exact()) {
      const bool detects = *of.wrong - *of.miscorrected > kRoundingOfFormulas;
      return {exact_share(1 - *of.wrong), exact_share(detects ? *of.wrong - *of.miscorrected : 0),
              exact_share(detects ? *of.miscorrected : *of.wrong)};
    }
    const Tally& tally = of.sampling.tally;
    const auto sampled = [&](const Count& count) {
      return estimate_rate(count, tally.trials, shape_.words_per_trial, kOutcomeConfidence);
    };
    const Estimate wrong = of.wrong ? exact_share(*of.wrong) : sampled(tally.word_errors);
    return {{1 - wrong.value, 1 - wrong.high, 1 - wrong.low},
            codec_.decoder->traits().can_fail ? sampled(tally.failures) : exact_share(0),
            of.miscorrected ? exact_share(*of.miscorrected) : sampled(tally.undetected_errors),
            tally.trials};
  }

  const Codec& codec_;
  const Shape& shape_;
  std::optional<size_t> heaviest_;
  double deadline_;
  std::vector<std::pair<exact::RateSet, exact::Formula>> formulas_;
  std::vector<WeightClass> classes_;
};

}  // namespace

Outcomes outcomes_of(const Codec& codec, std::optional<size_t> heaviest, double deadline, int threads) {
  Census census(codec, heaviest, deadline);
  while (census.advance(threads)) check_for_stop();
  return census.outcomes();
}

}  // namespace fecsim
