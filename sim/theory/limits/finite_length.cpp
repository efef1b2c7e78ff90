#include "sim/theory/limits/finite_length.hpp"

#include <algorithm>
#include <array>

#include "codes/core/stop.hpp"
#include "sim/theory/exact/across_units.hpp"
#include "sim/theory/limits/line_search.hpp"

namespace fecsim {
namespace {

// The mean of `term` over a binomial count. The terms lie in [0, 1] and never fall, so the sum runs outward from
// the likeliest count and stops where the rest cannot show in a double.
template <class Term>
ErrorBounds binomial_mean(size_t n, long double p, const Term& term) {
  if (p <= 0 || p >= 1) return term(p <= 0 ? 0 : n);
  constexpr long double kNegligible = 1e-20L;
  constexpr long double kUnderflow = 1e-330L;
  const long double odds = p / (1 - p);
  const size_t mode = std::min(n, static_cast<size_t>((n + 1) * p));
  ErrorBounds sum;
  long double total = 0;
  const auto add = [&](size_t count, long double weight) {
    const ErrorBounds value = term(count);
    sum.converse += weight * value.converse;
    sum.rcu += weight * value.rcu;
    total += weight;
  };
  long double weight = 1;
  for (size_t count = mode; weight > kUnderflow && weight > kNegligible * sum.converse; ++count) {
    add(count, weight);
    weight *= odds * (n - count) / (count + 1);
  }
  weight = 1;
  for (size_t count = mode; count > 0 && weight > kNegligible; --count) {
    weight *= count / (odds * (n - count + 1));
    add(count - 1, weight);
  }
  return {sum.converse / total, sum.rcu / total};
}

ErrorBounds binomial_mean_of(size_t n, long double p, const std::vector<ErrorBounds>& terms) {
  return binomial_mean(n, p, [&](size_t count) { return count < terms.size() ? terms[count] : ErrorBounds{1, 1}; });
}

// An integer too large for any floating-point type, rounded.
struct Scaled {
  long exponent = 0;
  long double fraction;

  explicit Scaled(const mpz_class& value) : fraction(mpz_get_d_2exp(&exponent, value.get_mpz_t())) {}
};

long double product_over(const Scaled& first, const Scaled& second, const Scaled& divisor) {
  return std::ldexp(first.fraction * second.fraction / divisor.fraction,
                    static_cast<int>(first.exponent + second.exponent - divisor.exponent));
}

// With u symbols unerased, at most q^u words can be told apart, and another random word agrees with chance q^-u.
std::vector<ErrorBounds> erasure_terms(const Transmission& sent) {
  const long double log_q = std::log(static_cast<long double>(sent.q));
  const long double needed = sent.message_uses();
  const long double others = -std::expm1(-needed * log_q);  // (M - 1) / M
  std::vector<ErrorBounds> terms;
  for (size_t erased = 0; erased <= sent.n; ++erased) {
    const long double missing = (needed - static_cast<long double>(sent.n - erased)) * log_q;
    if (missing > 50) break;
    terms.push_back({missing > 0 ? -std::expm1(-missing) : 0, std::min(1.0L, others * std::exp(missing))});
  }
  return terms;
}

// A decoding region is at best the q^n / M likeliest words, and a random word is at least as likely as the sent one
// if it lies in the spheres so far. The counts are exact, so that a perfect code's last sphere has no rest.
std::vector<ErrorBounds> error_terms(const Transmission& sent, size_t n, bool far_first) {
  const mpz_class size = sent.size();
  const mpz_class space = exact_power(sent.q, n);
  const mpz_class region = space / size;
  const Scaled others(size - 1);
  const Scaled all(space);

  mpz_class sphere = exact_power(sent.q - 1, far_first ? n : 0);
  mpz_class ball = 0;
  std::vector<ErrorBounds> terms;
  for (size_t i = 0; i <= n && (terms.empty() || terms.back().rcu < 1); ++i) {
    const bool was_full = ball > region;
    ball += sphere;
    long double outside = was_full ? 1 : 0;
    if (!was_full && ball > region) {
      outside = product_over(Scaled(ball * size - space), Scaled(1), Scaled(sphere * size));
    }
    terms.push_back({outside, std::min(1.0L, product_over(others, Scaled(ball), all))});
    sphere *= (n - i) * (far_first ? 1 : sent.q - 1);
    mpz_divexact_ui(sphere.get_mpz_t(), sphere.get_mpz_t(), (i + 1) * (far_first ? sent.q - 1 : 1));
  }
  return terms;
}

// The chance that a symbol which is not erased is wrong.
long double error_share(const IndependentHits& hits) {
  return hits.p_erasure < 1 ? std::min(1.0L, hits.p_error / (1.0L - hits.p_erasure)) : 0;
}

}  // namespace

std::vector<ErrorBounds> FiniteLengthBounds::at(std::span<const IndependentHits> points, Allowance& allowance) {
  std::vector<ErrorBounds> bounds;
  if (!allowance.spend(cost_of(points))) return bounds;
  for (const IndependentHits& hits : points) bounds.push_back(at(hits));
  return bounds;
}

double FiniteLengthBounds::cost_of(std::span<const IndependentHits> points) const {
  const auto n = static_cast<double>(sent_.n);
  const auto counts_summed = [&](double p) { return std::min(n + 1, 150 + 48 * std::sqrt(n * p * (1 - p))); };
  double steps = 0;
  double error_tables = 0;
  double erasure_table = 0;
  for (const IndependentHits& hits : points) {
    const double lengths = hits.p_erasure > 0 ? counts_summed(hits.p_erasure) : 1;
    steps += lengths * (hits.p_error > 0 ? counts_summed(hits.p_error) : 1);
    if (hits.p_error == 0) {
      if (erasure_terms_.empty()) erasure_table = 100 * n;
    } else if (hits.p_erasure > 0) {
      error_tables = n;
    } else if (error_terms_.empty()) {
      error_tables = std::max(error_tables, 1.0);
    }
  }
  const auto bits = static_cast<double>(sent_.n * sent_.bits_per_use());
  const auto spare_bits = static_cast<double>((sent_.n - sent_.message_uses()) * sent_.bits_per_use());
  const double error_table = 2000 + 10 * bits + std::min(n, spare_bits + 1) * (100 + spare_bits / 32);
  return 8 * steps + error_tables * error_table + erasure_table;
}

ErrorBounds FiniteLengthBounds::at(const IndependentHits& hits) {
  if (hits.p_error == 0) {
    if (erasure_terms_.empty()) erasure_terms_ = erasure_terms(sent_);
    return binomial_mean_of(sent_.n, hits.p_erasure, erasure_terms_);
  }
  const long double p = error_share(hits);
  return binomial_mean(sent_.n, hits.p_erasure, [&](size_t erased) { return with_errors(sent_.n - erased, p); });
}

ErrorBounds FiniteLengthBounds::with_errors(size_t length, long double p) {
  // Past p = 1 - 1/q a symbol is likelier to turn into a given other than to stay, so the right symbols are counted.
  const bool far_first = p * sent_.q > sent_.q - 1;
  Terms& terms = error_terms_[{length, far_first}];
  if (terms.empty()) terms = error_terms(sent_, length, far_first);
  return binomial_mean_of(length, far_first ? 1 - p : p, terms);
}

std::vector<ErrorBounds> bounds_on_erasures(const Transmission& sent, std::span<const NoiseLaw> laws,
                                            Allowance& allowance) {
  const std::vector<ErrorBounds> terms = erasure_terms(sent);
  const exact::BoundedWord word{sent.q, sent.n, {.t = 0, .d = terms.size()}};
  double cost = 0;
  for (const NoiseLaw& law : laws) cost += cost_of_damage_chances(law, word);
  std::vector<ErrorBounds> bounds;
  if (!allowance.spend(cost)) return bounds;
  for (const NoiseLaw& law : laws) {
    check_for_stop();
    const exact::DamageChances chances = damage_chances(law, word);
    ErrorBounds& sum = bounds.emplace_back(ErrorBounds{chances.beyond, chances.beyond});
    for (size_t erased = 0; erased < chances.covered.size(); ++erased) {
      sum.converse += chances.covered[erased] * terms[erased].converse;
      sum.rcu += chances.covered[erased] * terms[erased].rcu;
    }
  }
  return bounds;
}

double normal_approximation(const Transmission& sent, const IndependentHits& hits, const Capacity& capacity) {
  // The information in one use when it is erased, wrong and right. The variance is summed by pairs, so as not to
  // cancel.
  const long double p = error_share(hits);
  const long double arrives = 1.0L - hits.p_erasure;
  const std::array<long double, 3> chance{hits.p_erasure, arrives * p, arrives * (1 - p)};
  const std::array<long double, 3> bits{0, std::log2(p * sent.q / (sent.q - 1)), std::log2((1 - p) * sent.q)};
  long double dispersion = 0;
  for (size_t i = 0; i < 3; ++i) {
    const size_t j = (i + 1) % 3;
    if (chance[i] > 0 && chance[j] > 0) dispersion += chance[i] * chance[j] * (bits[i] - bits[j]) * (bits[i] - bits[j]);
  }

  const long double n = sent.n;
  const long double margin = -n * sent.excess_over(capacity);
  if (dispersion == 0) return margin >= 0 ? 0 : 1;
  // The third term is absent where all inputs that can give an output are equally likely to.
  const long double third_term = p > 0 && p < 1 ? std::log2(n) / 2 : 0;
  return static_cast<double>(std::erfc((margin + third_term) / std::sqrt(2 * n * dispersion)) / 2);
}

SizesAtTarget sizes_at_target(size_t q, size_t n, const IndependentHits& hits, double target) {
  constexpr double kWithinBits = 1e-5;
  const auto length = static_cast<double>(n);
  // 2^bits, rounded down to a whole number of words, or if that is large to a power of one.
  const auto sent_with = [&](double bits) {
    const double k = std::max(1.0, std::ceil(bits / 48));
    return Transmission{q, n, static_cast<uint64_t>(std::exp2(bits / k)), static_cast<size_t>(k)};
  };
  const auto room_below_target = [&](long double rate) {
    return static_cast<double>(std::log(target / std::max(rate, 1e-400L)));
  };

  // The approximation sees only capacity less rate, so taking the rate from the capacity spares it that rounding.
  const Capacity capacity = capacity_of(hits, q).value_or(Capacity{});
  const auto normal_room = [&](double bits) {
    const Capacity rest{capacity.bits - bits / length, capacity.lost_bits + bits / length};
    return room_below_target(normal_approximation(sent_with(0), hits, rest));
  };
  const double normal = falling_root(normal_room, {length * capacity.bits, 1}, kWithinBits);

  const auto largest_under = [&](long double ErrorBounds::*bound) {
    bool costs_too_much = false;
    const auto room = [&](double bits) {
      Allowance allowance(1e9);
      const std::vector<ErrorBounds> bounds = FiniteLengthBounds(sent_with(bits)).at({&hits, 1}, allowance);
      costs_too_much |= bounds.empty();
      return bounds.empty() ? 0 : room_below_target(bounds.front().*bound);
    };
    // One word always meets the target, and the root is the first size that does not.
    const double too_many =
        falling_root(room, {normal, 2, 0, length * std::log2(q) + 1 - std::log2(1 - target)}, kWithinBits);
    const auto bits = static_cast<double>(length * sent_with(std::max(0.0, too_many - kWithinBits)).rate());
    return costs_too_much ? std::nan("") : bits;
  };
  return {largest_under(&ErrorBounds::converse), largest_under(&ErrorBounds::rcu), normal};
}

}  // namespace fecsim
