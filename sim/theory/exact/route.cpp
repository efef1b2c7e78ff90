#include "sim/theory/exact/route.hpp"

#include "codes/analysis/coset_weights.hpp"
#include "codes/analysis/probing.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/positions/position_map.hpp"
#include "sim/estimate/binomial.hpp"

namespace fecsim::exact {
namespace {

// Independent hits are blind to the order of the symbols. A stationary chain treats all evenly spaced words alike.
// Units are followed through each of those words in turn.
Problem inside_interleavers(const Codec& codec, const NoiseLaw& law) {
  const size_t unit_bits = unit_bits_of(law);
  const bool is_blind = std::holds_alternative<IndependentHits>(without_units(law)) &&
                        (unit_bits == 0 || codec.code->shape().width() % unit_bits == 0);
  const bool takes_stride = std::holds_alternative<MarkovHits>(law) || unit_bits > 0;
  const Code* code = codec.code.get();
  const Decoder* decoder = codec.decoder.get();
  size_t stride = 1;
  while (code != &without_interleavers(*code)) {
    const PositionMap& order = *code->wrapper()->positions();
    if (!is_blind && !(takes_stride && order.is_evenly_spaced())) break;
    if (!is_blind) stride *= order.words();
    code = &code->wrapper()->inner();
    decoder = decoder->traits().inner;
  }
  return {.code = *code, .decoder = *decoder, .stride = stride, .unit_bits = unit_bits, .on_failure = codec.on_failure};
}

}  // namespace

RateSet rate_set(std::initializer_list<Measure> rates) {
  RateSet set;
  for (const Measure rate : rates) set.set(rate);
  return set;
}

std::optional<Problem> problem_of(const Curve& curve) {
  const NoiseLaw law = curve.points.front().channel->law();
  Problem problem = inside_interleavers(curve.codec, law);
  if (std::holds_alternative<std::monostate>(law) || problem.shape().words_per_trial > 1) return std::nullopt;
  // Formulas count Hamming distance between uniform messages, on hard decisions.
  if (problem.shape().metric != Metric::hamming || problem.shape().issued != 0) return std::nullopt;
  if (decodes_softly(curve) || curve.points.front().likelihoods) return std::nullopt;
  for (const Point& point : curve.points) {
    // A cascade may have a law at some points only.
    if (point.channel->law().index() != law.index()) return std::nullopt;
    const Damage damage = point.channel->worst_damage();
    problem.most_errors = std::max(problem.most_errors, damage.errors);
    problem.errors |= damage.errors > 0;
    problem.erasures |= damage.erasures > 0;
  }
  const NoiseLaw plain = without_units(law);
  const auto* independent = std::get_if<IndependentHits>(&plain);
  problem.fixed_weight = std::holds_alternative<FixedHits>(plain);
  problem.has_memory = independent == nullptr && !problem.fixed_weight;
  problem.by_symbol =
      problem.unit_bits == 0 && !problem.has_memory &&
      (problem.fixed_weight || !independent->on_bits || problem.shape().width() == 1 || !problem.errors);
  // A channel that does nothing is taken as one that flips bits with probability 0.
  problem.errors |= !problem.erasures;
  return problem;
}

std::vector<std::optional<Route>> routes_for(const Problem& problem, const NoiseLaw& law) {
  if (problem.stride > 1) return {by_guarantee(problem, law)};
  if (problem.unit_bits > 0)
    return {by_guarantee(problem, law), by_enumerating_patterns(problem), by_enumerating_all(problem)};
  return {by_guarantee(problem, law),
          by_untouched_message(problem),
          by_weights(problem),
          by_dual_weights(problem),
          by_cosets(problem),
          by_ranks(problem),
          by_enumerating_patterns(problem),
          by_enumerating_all(problem)};
}

bool Problem::acts_bounded() const {
  if (guarantee().beyond == Guarantee::Beyond::fails) return true;
  if (guarantee().beyond == Guarantee::Beyond::solves) {
    const bool meets_singleton = shape().counts_symbols() && guarantee().d == shape().n - shape().k + 1;
    return !erasures || meets_singleton;
  }
  return is_nearest() && !erasures && balls_fill_space(shape(), guarantee().t);
}

bool Problem::reads_messages_densely() const {
  const Code& dense = code.unshifted().dense_form();
  if (&dense == &code.unshifted()) return true;
  Scratch scratch;
  SplitMix random(0);
  const Batch words = random_messages({.q = shape().q, .n = shape().n, .k = shape().n}, random, scratch);
  const Batch own = scratch.batch(shape().k, shape().message_width());
  const Batch other = scratch.batch_like(own, own.length());
  code.unshifted().read_messages(words, own);
  dense.read_messages(words, other);
  return std::ranges::equal(own.bits, other.bits);
}

UnitLaw unit_law(const NoiseLaw& law, const Problem& problem) {
  const auto& hits = std::get<IndependentHits>(law);
  const size_t bits = hits.on_bits && problem.by_symbol ? problem.shape().width() : 1;
  return {.p_error = hits.p_error, .p_erasure = any_of_bits(hits.p_erasure, bits)};
}

Formula mean_over(std::vector<ExactStratum> strata, const Problem& problem) {
  return [strata = std::move(strata), problem, units = problem.units()](const NoiseLaw& law) {
    if (const auto* fixed = std::get_if<FixedHits>(&law)) {
      const auto is_hit = [&](const ExactStratum& stratum) {
        return stratum.errors == fixed->errors && stratum.erasures == fixed->erasures;
      };
      const auto found = std::ranges::find_if(strata, is_hit);
      return found == strata.end() ? RateValues{} : found->rates;
    }
    const auto [p_error, p_erasure] = unit_law(law, problem);
    const long double wrong_if_present = p_erasure < 1 ? p_error / (1 - p_erasure) : 0;
    RateValues mean{};
    for (const ExactStratum& stratum : strata) {
      const long double probability = binomial_probability(units, stratum.erasures, p_erasure) *
                                      binomial_probability(units - stratum.erasures, stratum.errors, wrong_if_present);
      for (size_t rate = 0; rate < kRateCount; ++rate) mean[rate] += probability * stratum.rates[rate];
    }
    return mean;
  };
}

}  // namespace fecsim::exact
