#include "sim/study/probe.hpp"

#include "codes/core/error.hpp"
#include "codes/core/stop.hpp"
#include "sim/engine/estimator.hpp"
#include "sim/engine/memory.hpp"
#include "sim/engine/run.hpp"
#include "sim/estimate/tally.hpp"
#include "sim/results/format.hpp"
#include "sim/results/layout.hpp"
#include "sim/theory/exact/exact_rates.hpp"
#include "sim/theory/exact/impossible.hpp"

namespace fecsim {
namespace {

// A search looks at a hundred intervals or so, and each may be wrong on one side with a chance of 1/2000.
constexpr double kConfidenceOfALook = 0.999;
constexpr double kNarrowRatio = 1.25;
// Above this, direct simulation is quick.
constexpr double kRareTarget = 1e-5;

std::optional<double> exact_rate_of(Plan plan, const std::string& rate) {
  Curve& curve = plan.curves[0];
  if (curve.codec.decoder->survives(curve.points[0].channel->worst_damage())) return 0;
  curve.method = Method::exact;
  Theory theory(1);
  try {
    add_exact_rates(plan, theory);
  } catch (const InputError&) {
    return std::nullopt;
  }
  const std::vector<double>* exact = theory[0].find(rate + "_exact");
  if (exact == nullptr) exact = theory[0].find(rate);  // the formula whose miscorrections are only bounded
  return exact != nullptr && exact->front() >= 0 ? std::optional(exact->front()) : std::nullopt;
}

void stratify_if_possible(Plan& plan) {
  if (estimator_of(Method::stratified).obstacle(plan.curves[0]).empty()) plan.curves[0].method = Method::stratified;
  check_methods(plan);
}

// Nothing if the time runs out.
std::optional<Probe> simulated_probe(const Question& question, Plan plan, double value) {
  plan.seed = question.seed;
  plan.confidence = kConfidenceOfALook;
  if (question.target < kRareTarget) stratify_if_possible(plan);
  require_memory(plan, question.threads);
  Theory theory(1);
  add_exact_rates(plan, theory);
  mark_impossible_errors(theory, plan);

  Curve& curve = plan.curves[0];
  Probe probe{value, curve.method, {}, curve.codec.code->shape().rate()};
  RunState state = fresh_state(plan);
  for (uint64_t words = kLanes * curve.codec.code->shape().words_per_trial;; words *= 2) {
    curve.stop = {.max_words = words, .max_seconds = state[0][0].seconds + std::max(0.0, question.deadline - now())};
    Run run(plan, std::move(state), own_threads(plan.seed, question.threads));
    for (; !run.finished(); check_for_stop()) run.advance();
    state = run.state();
    const PointState& point = state[0][0];
    const Group results = lay_out_results(plan, theory, state, "");
    probe.rate = stored_rate(curves_of(results)[0], question.rate, 0);
    const uint64_t trials = estimator_of(curve).decoded_trials(point);
    probe.words = trials * curve.codec.code->shape().words_per_trial;
    if (probe.meets(question.target) || probe.misses(question.target) ||
        probe.rate.high < kNarrowRatio * probe.rate.low)
      return probe;
    if (point.stop_reason == StopReason::max_seconds) return std::nullopt;
    // More words would not narrow it.
    if (point.stop_reason != StopReason::max_words || trials >= curve.points[0].channel->distinct_trials())
      return probe;
  }
}

std::optional<Probe> probe_of(const Question& question, Plan plan, double value) {
  if (const std::optional<double> exact = exact_rate_of(plan, question.rate))
    return Probe{value, Method::exact, {*exact, *exact, *exact}, plan.curves[0].codec.code->shape().rate()};
  return simulated_probe(question, std::move(plan), value);
}

}  // namespace

const Probe* Probes::at(double place, double value) {
  if (!all_.contains(place)) {
    attempt(value, [&](Plan plan) {
      const std::optional<Probe> probe = probe_of(question_, std::move(plan), value);
      if (probe) all_.emplace(place, *probe);
      if (!probe) timed_out_at_ = value;
    });
  }
  const auto found = all_.find(place);
  return found != all_.end() ? &found->second : nullptr;
}

bool Probes::accepts(double value) {
  return attempt(value, [](const Plan&) {});
}

bool Probes::attempt(double value, const std::function<void(Plan)>& use) {
  if (refusals_.contains(value)) return false;
  if (!timed_out() && now() > question_.deadline) timed_out_at_ = value;
  if (timed_out()) return false;
  try {
    Plan plan = question_.pair.plan_at(value);
    measure_of_rate(question_.rate, plan.curves[0].codec.code->shape());
    use(std::move(plan));
    return true;
  } catch (const InputError& error) {
    refusals_.emplace(value, error.what());
    return false;
  }
}

}  // namespace fecsim
