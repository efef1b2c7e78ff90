#include "sim/study/judge.hpp"

#include <cmath>

#include "codes/bounds/bracketed.hpp"
#include "codes/core/error.hpp"
#include "sim/theory/exact/exact_rates.hpp"

namespace fecsim {

Verdict Judge::by_formula(Choice& choice) const {
  if (!candidates_.plan_of(choice.candidate.code)) return Verdict::misses;
  if (!rate_exactly(choice)) return Verdict::open;
  return verdict_on(choice.rating) == Verdict::meets || meets_with_smaller_radius(choice) ? Verdict::meets
                                                                                          : Verdict::misses;
}

// It stops at the first goal that is missed. The rate of undetected errors costs the most, and comes last.
bool Judge::rate_exactly(Choice& choice) const {
  constexpr double kMostSteps = 6e8;
  const std::optional<Plan> plan = candidates_.plan_of(choice.candidate.code);
  choice.rating = {};
  for (const Measure measure : kRates) {
    if (!goals_.contains(measure)) continue;
    const std::optional<Estimate> rate = plan ? exact_rate_within(plan->curves[0], measure, kMostSteps) : std::nullopt;
    if (!rate) return false;
    choice.rating.rates[measure] = *rate;
    if (rate->high > goals_.at(measure)) break;
  }
  return true;
}

// The widest radius that detects enough has the fewest other errors.
bool Judge::meets_with_smaller_radius(Choice& choice) const {
  using text::Json;
  const auto lets_too_many_pass = [&](const Choice& tried) {
    return goals_.contains(kUndetectedErrors) &&
           tried.rating.rates[kUndetectedErrors].high > goals_.at(kUndetectedErrors);
  };
  if (choice.candidate.decoder != "bounded" || !lets_too_many_pass(choice)) return false;
  const size_t t = (choice.candidate.d - 1) / 2;
  bool has_met = false;
  first_failure_near(1, t, [&, widest = choice](size_t less) {
    Choice smaller = widest;
    smaller.candidate.code.set("decoder",
                               {Json::Object{{"type", {"bounded"}}, {"t", {Json::Number{std::to_string(t - less)}}}}});
    if (!rate_exactly(smaller)) return false;
    if (verdict_on(smaller.rating) != Verdict::meets) return lets_too_many_pass(smaller);
    choice = smaller;
    has_met = true;
    return false;
  });
  return has_met;
}

Verdict Judge::at_a_glance(Choice& choice, const Effort& effort) const {
  constexpr uint64_t kBits = uint64_t{1} << 21;
  return simulate(choice, rarest() < kRareTarget, kBits / choice.candidate.bits(), effort);
}

// Strata soon find a fault. To show that there is none, each must be searched, and a plain sample is quicker if there
// is time for it at all.
Verdict Judge::by_simulation(Choice& choice, const Effort& effort) const {
  constexpr double kMostPlainBits = 1e9;
  return simulate(choice, static_cast<double>(choice.candidate.bits()) / rarest() > kMostPlainBits, UINT64_MAX, effort);
}

Verdict Judge::simulate(Choice& choice, bool prefers_strata, uint64_t most_words, const Effort& effort) const {
  std::optional<Plan> plan = candidates_.plan_of(choice.candidate.code);
  if (!plan) return Verdict::misses;
  try {
    choice.rating = simulate_until(std::move(*plan), prefers_strata, effort, [&](const Rating& so_far) {
      return so_far.words >= most_words || verdict_on(so_far) != Verdict::open;
    });
  } catch (const InputError&) {
    return Verdict::misses;  // it does not fit in memory
  }
  return verdict_on(choice.rating);
}

Verdict Judge::verdict_on(const Rating& rating) const {
  constexpr double kTooNearRatio = 2;
  Verdict verdict = Verdict::meets;
  for (const auto& [measure, most] : goals_) {
    const Estimate& rate = rating.rates[measure];
    if (rate.high <= most) continue;
    if (rate.low > most || rate.high < kTooNearRatio * rate.low) return Verdict::misses;
    verdict = Verdict::open;
  }
  return verdict;
}

void Judge::add_other_rates(Choice& choice) const {
  constexpr double kMostSteps = 6e7;
  const std::optional<Plan> plan =
      choice.rating.method == Method::exact ? candidates_.plan_of(choice.candidate.code) : std::nullopt;
  auto& rates = choice.rating.rates;
  for (const Measure measure : {kWordErrors, kUndetectedErrors}) {
    if (!plan || goals_.contains(measure)) continue;
    const bool is_any_error = measure == kUndetectedErrors && !plan->curves[0].codec.decoder->traits().can_fail;
    rates[measure] = is_any_error ? rates[kWordErrors]
                                  : exact_rate_within(plan->curves[0], measure, kMostSteps).value_or(Estimate{});
  }
}

double Judge::rarest() const { return std::ranges::min_element(goals_, {}, &Goals::value_type::second)->second; }

}  // namespace fecsim
