// The rate of undetected errors from the weights of the dual code, which are few however long the code is.
#include <cmath>
#include <utility>

#include "codes/analysis/weights.hpp"
#include "codes/bounds/hamming_space.hpp"
#include "sim/theory/exact/route.hpp"

namespace fecsim::exact {
namespace {

// The answer is a difference of terms near 1, and must keep its digits down to 1e-308.
constexpr mp_bitcnt_t kPrecision = 1216;
constexpr long kNoiseExponent = -1120;

mpf_class precise(double value) { return {value, kPrecision}; }

mpf_class precise_power(const mpf_class& base, size_t exponent) {
  mpf_class result = precise(0);
  mpf_pow_ui(result.get_mpf_t(), base.get_mpf_t(), exponent);
  return result;
}

// K_0(i) + ... + K_t(i), in Krawtchouk's polynomials: the transform of a ball of radius t.
mpz_class ball_transform(size_t q, size_t n, size_t t, size_t i) {
  mpz_class sum = 0;
  for_each_krawtchouk(q, n, i, t, 1, [&](size_t, const mpz_class& term) { sum += term; });
  return sum;
}

using DualTerms = std::vector<std::pair<size_t, mpz_class>>;

// A pattern is within t of some codeword with the mean, over the dual's words of weight i, of the ball's transform
// times (1 - p q / (q - 1))^i. Those within t of zero are the ones decoded rightly.
long double undetected_rate(const Shape& shape, size_t t, const DualTerms& terms, double p) {
  const auto q = static_cast<double>(shape.q);
  const mpf_class bias(1 - precise(p) * q / (q - 1), kPrecision);
  mpf_class sum = precise(0);
  mpf_class power = precise(1);
  size_t exponent = 0;
  for (const auto& [weight, factor] : terms) {
    power *= precise_power(bias, weight - std::exchange(exponent, weight));
    sum += power * mpf_class(factor, kPrecision);
  }
  sum /= precise_power(precise(q), shape.n - shape.k);

  const mpf_class right(1 - precise(p), kPrecision);
  mpf_class patterns = precise(1);
  for (size_t errors = 0; errors <= t; ++errors) {
    sum -= patterns * precise_power(right, shape.n - errors);
    patterns = patterns * p * (shape.n - errors) / (errors + 1);
  }
  long scale = 0;
  const double fraction = mpf_get_d_2exp(&scale, sum.get_mpf_t());
  return fraction > 0 && scale > kNoiseExponent
             ? std::ldexp(static_cast<long double>(fraction), static_cast<int>(scale))
             : 0;
}

// The same among the patterns of e errors, in whole numbers: K_e is the transform of their sphere, and K_e(0) its size.
long double undetected_share(const Shape& shape, size_t t, const DualTerms& terms, size_t e) {
  if (e <= t) return 0;
  mpz_class near;
  mpz_class patterns;
  for (const auto& [weight, factor] : terms) {
    mpz_class sphere;
    for_each_krawtchouk(shape.q, shape.n, weight, e, 1, [&](size_t j, const mpz_class& term) {
      if (j == e) sphere = term;
    });
    near += factor * sphere;
    if (weight == 0) patterns = sphere;
  }
  return mpq_class(near, patterns * exact_power(shape.q, shape.n - shape.k)).get_d();
}

}  // namespace

std::optional<Route> by_dual_weights(const Problem& problem) {
  const LinearCode* code = linear_part(problem.code);
  if (code == nullptr || !problem.by_symbol || problem.erasures || !problem.acts_bounded() ||
      code->redundancy() * code->shape().width() > 40 || code->redundancy() == 0)
    return std::nullopt;
  const Shape& shape = code->shape();
  const size_t t = problem.guarantee().t;
  const auto prepare = [=, &shape]() -> Formula {
    DualTerms terms;
    const std::vector<uint64_t> counts = dual_weight_distribution(*code);
    for (size_t i = 0; i <= shape.n; ++i) {
      if (counts[i] != 0) terms.emplace_back(i, counts[i] * ball_transform(shape.q, shape.n, t, i));
    }
    return [=, &shape](const NoiseLaw& law) {
      RateValues rates{};
      const auto* fixed = std::get_if<FixedHits>(&law);
      rates[kUndetectedErrors] =
          fixed != nullptr ? undetected_share(shape, t, terms, fixed->errors)
                           : undetected_rate(shape, t, terms, static_cast<double>(unit_law(law, problem).p_error));
      return rates;
    };
  };
  const double weights = std::min(static_cast<double>(shape.n), std::pow(shape.q, code->redundancy()));
  const double errors = problem.fixed_weight ? static_cast<double>(problem.most_errors) : 0;
  const double cost_a_weight = 400 + errors * (100 + errors * static_cast<double>(shape.width()));
  return Route{rate_set({kUndetectedErrors}), dual_weight_distribution_cost(*code), 2e4 + cost_a_weight * weights,
               prepare};
}

}  // namespace fecsim::exact
