#include "sim/study/deciding.hpp"

#include "codes/core/stop.hpp"
#include "sim/engine/estimator.hpp"
#include "sim/engine/memory.hpp"
#include "sim/engine/run.hpp"
#include "sim/estimate/throughput.hpp"
#include "sim/results/format.hpp"
#include "sim/results/layout.hpp"
#include "sim/theory/exact/exact_rates.hpp"
#include "sim/theory/exact/impossible.hpp"

namespace fecsim {

Rating simulate_until(Plan plan, bool prefers_strata, const Effort& effort,
                      const std::function<bool(const Rating&)>& is_decided) {
  // A search looks at a hundred intervals or so, and each may be wrong on one side with a chance of 1/2000.
  constexpr double kConfidenceOfALook = 0.999;
  Curve& curve = plan.curves[0];
  plan.seed = effort.seed;
  plan.confidence = kConfidenceOfALook;
  if (prefers_strata && estimator_of(Method::stratified).obstacle(curve).empty()) {
    curve.method = Method::stratified;
    check_methods(plan);
  }
  require_memory(plan, effort.threads);
  Theory theory(1);
  add_exact_rates(plan, theory);
  mark_impossible_errors(theory, plan);

  const size_t words_per_trial = curve.codec.code->shape().words_per_trial;
  Rating rating{curve.method};
  RunState state = fresh_state(plan);
  for (uint64_t words = kLanes * words_per_trial;; words *= 2) {
    curve.stop = {.max_words = words, .max_seconds = state[0][0].seconds + std::max(0.0, effort.deadline - now())};
    Run run(plan, std::move(state), own_threads(plan.seed, effort.threads));
    for (; !run.finished(); check_for_stop()) run.advance();
    state = run.state();

    const PointState& point = state[0][0];
    const Group results = lay_out_results(plan, theory, state, "");
    for (const Measure measure : kRates)
      rating.rates[measure] = stored_rate(curves_of(results)[0], kMeasures[measure].rate, 0);
    rating.throughput = stored_rate(curves_of(results)[0], kThroughput, 0);
    const uint64_t trials = estimator_of(curve).decoded_trials(point);
    rating.words = trials * (curve.method == Method::two_stage ? 1 : words_per_trial);  // it decodes inner words
    if (is_decided(rating)) return rating;
    rating.timed_out = point.stop_reason == StopReason::max_seconds;
    if (point.stop_reason != StopReason::max_words || trials >= curve.points[0].channel->distinct_trials())
      return rating;
  }
}

}  // namespace fecsim
