// Closed forms for decoders that go up to a radius and no further.
#include <cmath>

#include "codes/analysis/weights.hpp"
#include "sim/estimate/binomial.hpp"
#include "sim/theory/exact/route.hpp"

namespace fecsim::exact {
namespace {

std::vector<long double> as_reals(const std::vector<mpz_class>& numbers) {
  std::vector<long double> reals;
  for (const mpz_class& number : numbers) {
    long exponent = 0;
    const double fraction = mpz_get_d_2exp(&exponent, number.get_mpz_t());
    reals.push_back(std::ldexp(static_cast<long double>(fraction), static_cast<int>(exponent)));
  }
  return reals;
}

// The probability that an error pattern differs in fewer than `limit` places from a given word, which has `support`
// nonzero symbols and `zeros` others.
long double lands_near(size_t support, size_t zeros, size_t limit, long double p, size_t q) {
  long double sum = 0;
  for (size_t outside = 0; outside < limit; ++outside) {
    const size_t misses = std::min(support, limit - 1 - outside);
    sum += binomial_probability(zeros, outside, p) * binomial_at_least(support, support - misses, p / (q - 1));
  }
  return sum;
}

// The same for a pattern of exactly e errors, of which `inside` fall on the word's support.
long double lands_near_with(size_t e, size_t support, size_t zeros, size_t limit, size_t q) {
  long double sum = 0;
  for (size_t inside = e - std::min({e, zeros, limit - 1}); inside <= std::min(e, support); ++inside) {
    const size_t misses = std::min(support, limit - 1 - (e - inside));
    const long double placing =
        std::exp(log_choose(support, inside) + log_choose(zeros, e - inside) - log_choose(support + zeros, e));
    sum += placing * binomial_at_least(inside, support - misses, 1.0L / (q - 1));
  }
  return sum;
}

// Were nothing corrected, k p message bits would be wrong. Correct decoding spares those of light patterns. Decoding
// to a wrong codeword turns a bit wrong where that word has a 1 and the pattern a 0, and right the other way round.
long double bit_error_rate(const Shape& shape, size_t t, long double p, const std::vector<long double>& words,
                           const std::vector<long double>& message_ones) {
  const size_t n = shape.n;
  long double wrong = shape.k * p * binomial_at_least(n - 1, t, p);
  for (size_t w = 1; w <= n; ++w) {
    if (words[w] == 0) continue;
    wrong += message_ones[w] * (1 - p) * lands_near(w - 1, n - w, t, p, 2);
    if (w < n) wrong -= (shape.k * words[w] - message_ones[w]) * p * lands_near(w, n - w - 1, t, p, 2);
  }
  return wrong / shape.k;
}

}  // namespace

std::optional<Route> by_guarantee(const Problem& problem, const NoiseLaw& law) {
  if (!problem.acts_bounded()) return std::nullopt;
  Formula formula = [problem](const NoiseLaw& point) {
    RateValues rates{};
    rates[kWordErrors] = probability_beyond(point, problem.word());
    if (problem.is_nearest()) rates[kUndetectedErrors] = rates[kWordErrors];
    return rates;
  };
  // Erasures alone never lead to a wrong word, and a nearest word is always delivered.
  const RateSet gives =
      !problem.errors || problem.is_nearest() ? rate_set({kWordErrors, kUndetectedErrors}) : rate_set({kWordErrors});
  return Route{gives, 0, cost_of_beyond(law, problem.word()), [=] { return Formula(formula); }};
}

// Where no error is ever corrected, or there are only erasures, a message symbol that is hit stays so unless the
// whole word is repaired.
std::optional<Route> by_untouched_message(const Problem& problem) {
  const LinearCode* code = linear_part(problem.code);
  if (code == nullptr || !code->message_is_information() || !problem.reads_messages_densely() || problem.has_memory ||
      problem.fixed_weight || !problem.acts_bounded())
    return std::nullopt;
  if (problem.errors && (problem.erasures || problem.guarantee().t > 0)) return std::nullopt;
  Formula formula = [problem](const NoiseLaw& law) {
    const Shape& shape = problem.shape();
    const auto [p_error, p_erasure] = unit_law(law, problem);
    const long double other_symbols = static_cast<long double>(shape.q - 1) / shape.q;
    const long double stays_erased = p_erasure * binomial_at_least(shape.n - 1, problem.guarantee().d - 1, p_erasure);
    RateValues rates{};
    rates[kSymbolErrors] = any_of_bits(p_error, problem.by_symbol ? 1 : shape.width()) + stays_erased * other_symbols;
    rates[kBitErrors] = problem.by_symbol ? rates[kSymbolErrors] / (2 * other_symbols) : p_error;
    rates[kMessageErrors] = any_of_bits(rates[kSymbolErrors], shape.k);
    return rates;
  };
  const bool independent = problem.errors || problem.guarantee().d == 1;
  return Route{
      independent ? rate_set({kMessageErrors, kSymbolErrors, kBitErrors}) : rate_set({kSymbolErrors, kBitErrors}), 0,
      2000, [=] { return Formula(formula); }};
}

std::optional<Route> by_weights(const Problem& problem) {
  const LinearCode* code = linear_part(problem.code);
  const Shape& shape = problem.shape();
  const bool fits_a_real = shape.n * shape.width() < 16000;
  if (code == nullptr || !fits_a_real || !problem.by_symbol || problem.erasures || !problem.acts_bounded())
    return std::nullopt;

  const bool with_bits =
      shape.q == 2 && code->message_is_information() && problem.reads_messages_densely() && !problem.fixed_weight;
  const size_t t = problem.guarantee().t;
  const auto prepare = [=, &shape]() -> Formula {
    const std::vector<long double> words = as_reals(weight_distribution(*code, shape.n));
    const std::vector<long double> message_ones = with_bits ? as_reals(information_weights(*code)) : words;
    return [=, &shape](const NoiseLaw& law) {
      const auto* fixed = std::get_if<FixedHits>(&law);
      const long double p = fixed != nullptr ? 0 : unit_law(law, problem).p_error;
      RateValues rates{};
      for (size_t w = 1; w <= shape.n; ++w) {
        if (words[w] == 0) continue;
        rates[kUndetectedErrors] +=
            words[w] * (fixed != nullptr ? lands_near_with(fixed->errors, w, shape.n - w, t + 1, shape.q)
                                         : lands_near(w, shape.n - w, t + 1, p, shape.q));
      }
      if (with_bits) rates[kBitErrors] = rates[kSymbolErrors] = bit_error_rate(shape, t, p, words, message_ones);
      return rates;
    };
  };
  const auto n = static_cast<double>(shape.n);
  const double transform_cost = 3 * std::sqrt(n) * n * (100 + n / 16);
  const double weights = std::min(n, std::exp2(shape.log2_size()));
  return Route{with_bits ? rate_set({kUndetectedErrors, kSymbolErrors, kBitErrors}) : rate_set({kUndetectedErrors}),
               (with_bits ? 2 : 1) * (weight_distribution_cost(*code) + transform_cost),
               weights * static_cast<double>(with_bits ? 3 * t + 1 : t + 1) * kStratumCost, prepare};
}

}  // namespace fecsim::exact
