#include "sim/estimate/exact/route.hpp"

#include "codes/analysis/coset_weights.hpp"
#include "sim/estimate/binomial.hpp"
#include "sim/estimate/exact/beyond.hpp"

namespace fecsim::exact {

RateSet rate_set(std::initializer_list<Rate> rates) {
  RateSet set;
  for (const Rate rate : rates) set.set(rate);
  return set;
}

bool Problem::acts_bounded() const {
  if (guarantee().beyond == Guarantee::Beyond::fails) return true;
  if (guarantee().beyond == Guarantee::Beyond::solves) {
    const bool meets_singleton = shape().counts_symbols() && guarantee().d == shape().n - shape().k + 1;
    return !erasures || meets_singleton;
  }
  return is_nearest() && !erasures && balls_fill_space(shape(), guarantee().t);
}

UnitLaw unit_law(const NoiseLaw& law, const Problem& problem) {
  const auto& hits = std::get<IndependentHits>(law);
  const size_t bits = hits.on_bits && problem.by_symbol ? problem.shape().width() : 1;
  return {.p_error = hits.p_error, .p_erasure = any_of_bits(hits.p_erasure, bits)};
}

Formula mean_over(std::vector<Stratum> strata, const Problem& problem) {
  const size_t units = problem.shape().n * (problem.by_symbol ? 1 : problem.shape().width());
  return [strata = std::move(strata), problem, units](const NoiseLaw& law) {
    const auto [p_error, p_erasure] = unit_law(law, problem);
    const long double wrong_if_present = p_erasure < 1 ? p_error / (1 - p_erasure) : 0;
    RateValues mean{};
    for (const Stratum& stratum : strata) {
      const long double probability = binomial_probability(units, stratum.erasures, p_erasure) *
                                      binomial_probability(units - stratum.erasures, stratum.errors, wrong_if_present);
      for (size_t rate = 0; rate < kRateCount; ++rate) mean[rate] += probability * stratum.rates[rate];
    }
    return mean;
  };
}

}  // namespace fecsim::exact
