#include "sim/study/probe.hpp"

#include "codes/core/error.hpp"
#include "codes/core/stop.hpp"
#include "sim/engine/run.hpp"
#include "sim/estimate/tally.hpp"
#include "sim/methods/two_stage/scope.hpp"
#include "sim/theory/exact/exact_rates.hpp"

namespace fecsim {
namespace {

constexpr double kNarrowRatio = 1.25;

std::optional<double> exact_rate_of(Plan plan, const std::string& rate) {
  if (rate == kThroughput) return std::nullopt;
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

// The searches look for a rate that falls, and by orders of magnitude. This one meets the target just where the
// throughput does, and changes by a quarter where that does by a hundredth.
Estimate stand_in_for(const Estimate& throughput, double target) {
  const auto rate = [&](double value) { return target * std::pow(target / std::max(value, 1e-9 * target), 25); };
  return {rate(throughput.value), rate(throughput.high), rate(throughput.low)};
}

void require_rate(const Question& question, const Shape& shape) {
  if (!question.is_of_throughput()) return void(measure_of_rate(question.rate, shape));
  if (!shape.has_feedback()) refuse(R"(only a code that is retransmitted has a throughput; put this one in "harq")");
}

// Nothing if the time runs out.
std::optional<Probe> simulated_probe(const Question& question, Plan plan, double value) {
  const Shape shape = plan.curves[0].codec.code->shape();
  const auto probe_with = [&](const Rating& rating) -> Probe {
    if (!question.is_of_throughput())
      return {value, rating.method, rating.rates[measure_of_rate(question.rate, shape)], shape.rate(), rating.words};
    return {value,        rating.method, stand_in_for(rating.throughput, question.target),
            shape.rate(), rating.words,  rating.throughput};
  };
  const bool is_rare = !question.is_of_throughput() && question.target < kRareTarget;
  const bool has_two_stages = is_rare && obstacle_to_two_stages(plan.curves[0]).empty() &&
                              why_two_stages_lack(measure_of_rate(question.rate, shape), plan.curves[0]).empty();
  if (has_two_stages) plan.curves[0].method = Method::two_stage;
  const Rating rating =
      simulate_until(std::move(plan), is_rare && !has_two_stages, question.effort, [&](const Rating& so_far) {
        const Probe probe = probe_with(so_far);
        return probe.meets(question.target) || probe.misses(question.target) ||
               probe.rate.high < kNarrowRatio * probe.rate.low;
      });
  return rating.timed_out ? std::nullopt : std::optional(probe_with(rating));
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
  if (!timed_out() && now() > question_.effort.deadline) timed_out_at_ = value;
  if (timed_out()) return false;
  try {
    Plan plan = question_.pair.plan_at(value);
    require_rate(question_, plan.curves[0].codec.code->shape());
    use(std::move(plan));
    return true;
  } catch (const InputError& error) {
    refusals_.emplace(value, error.what());
    return false;
  }
}

}  // namespace fecsim
