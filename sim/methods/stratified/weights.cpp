#include "sim/methods/stratified/weights.hpp"

#include "sim/estimate/binomial.hpp"

namespace fecsim {
namespace {

// No number of trials could show that a stratum so much rarer than all that can fail matters. The lightest ones are
// kept regardless, because enumeration may prove those before them harmless.
constexpr long double kNegligible = 1e-14L;
constexpr size_t kAlwaysKept = 8;

void add(StrataWeights& weights, const Hits& hits, long double probability, bool kept) {
  if (kept && probability > 0) weights.strata.emplace_back(hits, probability);
  if (!kept) weights.rest += probability;
}

StrataWeights of_independent(const IndependentHits& law, size_t units, const Survives& survives) {
  const long double wrong_if_present = law.p_erasure < 1 ? std::min(1.0L, law.p_error / (1.0L - law.p_erasure)) : 0;
  struct Level {
    long double probability;  // of so many erasures
    size_t fewest_errors;     // that can fail with them
    long double failing;
  };
  std::vector<Level> levels;
  long double can_fail = 0;
  size_t first_failing = units + 1;
  for (size_t s = 0; s <= (law.p_erasure > 0 ? units : 0); ++s) {
    Level level{binomial_probability(units, s, law.p_erasure), 0, 0};
    while (level.fewest_errors <= units - s && survives({level.fewest_errors, s})) ++level.fewest_errors;
    level.failing =
        level.probability *
        (level.fewest_errors == 0 ? 1 : binomial_tail(units - s, level.fewest_errors - 1, wrong_if_present));
    if (level.failing > 0) first_failing = std::min(first_failing, s);
    can_fail += level.failing;
    levels.push_back(level);
  }

  StrataWeights weights;
  for (size_t s = first_failing; s < levels.size(); ++s) {
    const auto& [probability, fewest_errors, failing] = levels[s];
    const size_t always_kept = kAlwaysKept - std::min(kAlwaysKept, s - first_failing);
    if (always_kept == 0 && failing < kNegligible * can_fail) {
      weights.rest += failing;
      continue;
    }
    for (size_t e = fewest_errors; e <= units - s; ++e) {
      const long double share = probability * binomial_probability(units - s, e, wrong_if_present);
      const bool kept = e - fewest_errors < always_kept || share >= kNegligible * can_fail;
      add(weights, {e, s}, share, kept);
      if (kept || e < (units - s) * wrong_if_present) continue;
      weights.rest += probability * binomial_tail(units - s, e, wrong_if_present);
      break;
    }
  }
  return weights;
}

}  // namespace

StrataWeights weights_of(const NoiseLaw& law, size_t units, const Survives& survives) {
  const auto* fixed = std::get_if<FixedHits>(&law);
  if (fixed == nullptr) return of_independent(std::get<IndependentHits>(law), units, survives);
  const Hits hits{fixed->errors, fixed->erasures};
  return survives(hits) ? StrataWeights{} : StrataWeights{.strata = {{hits, 1}}};
}

StrataWeights weights_of(const MarkovCounts& counts, bool erases, const Survives& survives) {
  const auto hits_of = [&](size_t count) { return erases ? Hits{.erasures = count} : Hits{.errors = count}; };
  size_t fewest = 0;
  while (fewest <= counts.most_hits() && survives(hits_of(fewest))) ++fewest;
  StrataWeights weights{.strata = {}, .rest = counts.probability(counts.most_hits() + 1)};
  long double can_fail = weights.rest;
  for (size_t count = fewest; count <= counts.most_hits(); ++count) can_fail += counts.probability(count);
  for (size_t count = fewest; count <= counts.most_hits(); ++count) {
    add(weights, hits_of(count), counts.probability(count), counts.probability(count) >= kNegligible * can_fail);
  }
  return weights;
}

}  // namespace fecsim
