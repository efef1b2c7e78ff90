// Word-error rates of the decoders that use all of a linear code: coset leaders for errors, ranks for erasures.
// Messages are uniform, so the rule for ties makes no difference to them.
#include <cmath>
#include <numeric>

#include "codes/analysis/coset_weights.hpp"
#include "codes/analysis/erasure_ranks.hpp"
#include "sim/theory/exact/route.hpp"

namespace fecsim::exact {
namespace {

RateValues never_failing(long double wrong) { return {wrong, wrong}; }

// A pattern is corrected exactly if it leads its coset.
std::vector<ExactStratum> strata_of_leaders(const Shape& shape, const std::vector<uint64_t>& leaders) {
  std::vector<ExactStratum> strata;
  long double patterns = 1;
  for (size_t w = 1; w <= shape.n; ++w) {
    if (w < leaders.size()) patterns = std::round(patterns * (shape.n - w + 1) / w * (shape.q - 1));
    strata.push_back({w, 0, never_failing(w < leaders.size() ? (patterns - leaders[w]) / patterns : 1)});
  }
  return strata;
}

// With two complementary words, the majority wins and a tie is a coin toss.
std::vector<ExactStratum> strata_of_majority(size_t n) {
  std::vector<ExactStratum> strata;
  for (size_t w = (n + 1) / 2; w <= n; ++w) strata.push_back({w, 0, never_failing(2 * w == n ? 0.5 : 1)});
  return strata;
}

// Among q^a words that fit, `erasure` gives up and `ml` guesses.
RateValues with_ambiguity(const Problem& problem, size_t exponent) {
  if (!problem.is_nearest()) return {exponent > 0 ? 1.0L : 0.0L, 0};
  return never_failing(1 - std::pow(1.0L / problem.shape().q, exponent));
}

std::vector<ExactStratum> strata_of_ranks(const Problem& problem, const LinearCode& code) {
  std::vector<ExactStratum> strata;
  for (const std::vector<long double>& sets : erasure_ambiguity(code)) {
    ExactStratum stratum{0, strata.size(), {}};
    const long double all = std::accumulate(sets.begin(), sets.end(), 0.0L);
    for (size_t exponent = 1; exponent < sets.size(); ++exponent) {
      for (const Measure rate : {kWordErrors, kUndetectedErrors})
        stratum.rates[rate] += sets[exponent] / all * with_ambiguity(problem, exponent)[rate];
    }
    strata.push_back(stratum);
  }
  return strata;
}

// In an MDS code any n - k columns of the checks are independent.
std::vector<ExactStratum> strata_of_mds(const Problem& problem, size_t checks) {
  std::vector<ExactStratum> strata;
  for (size_t s = checks + 1; s <= problem.shape().n; ++s)
    strata.push_back({0, s, with_ambiguity(problem, s - checks)});
  return strata;
}

Route by_strata(const Problem& problem, double cost, const std::function<std::vector<ExactStratum>()>& strata) {
  return {rate_set({kWordErrors, kUndetectedErrors}), cost, kStratumCost * static_cast<double>(problem.shape().n),
          [=] { return mean_over(strata(), problem); }};
}

}  // namespace

std::optional<Route> by_cosets(const Problem& problem) {
  const LinearCode* code = linear_part(problem.code);
  if (code == nullptr || !problem.is_nearest() || !problem.by_symbol || problem.erasures) return std::nullopt;
  const Shape& shape = code->shape();
  if (shape.q == 2 && code->distance().at_least() == shape.n)
    return by_strata(problem, 0, [&] { return strata_of_majority(shape.n); });
  return by_strata(problem, coset_weights_cost(*code),
                   [code] { return strata_of_leaders(code->shape(), coset_weights(*code)); });
}

std::optional<Route> by_ranks(const Problem& problem) {
  const LinearCode* code = linear_part(problem.code);
  const bool uses_all = problem.is_nearest() || problem.guarantee().beyond == Guarantee::Beyond::solves;
  if (code == nullptr || !uses_all || !problem.by_symbol || problem.errors) return std::nullopt;
  if (code->distance().at_least() == code->redundancy() + 1) {
    return by_strata(problem, 0, [=] { return strata_of_mds(problem, code->redundancy()); });
  }
  return by_strata(problem, erasure_ambiguity_cost(*code), [=] { return strata_of_ranks(problem, *code); });
}

}  // namespace fecsim::exact
