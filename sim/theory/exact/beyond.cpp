#include "sim/theory/exact/beyond.hpp"

#include <cmath>

#include "sim/estimate/binomial.hpp"
#include "sim/theory/exact/transfer.hpp"

namespace fecsim {
namespace {

long double beyond(const IndependentHits& law, size_t n, size_t width, const Guarantee& guarantee) {
  const size_t uses = law.on_bits ? width : 1;
  const long double erased = any_of_bits(law.p_erasure, uses);
  const long double wrong_if_present = law.p_erasure < 1 ? any_of_bits(law.p_error / (1.0L - law.p_erasure), uses) : 0;
  long double sum = binomial_tail(n, guarantee.d - 1, erased);
  for (size_t s = 0; s < guarantee.d && s <= n && wrong_if_present > 0 && (s == 0 || erased > 0); ++s) {
    const size_t errors = std::min(guarantee.t, (guarantee.d - 1 - s) / 2);
    sum += binomial_probability(n, s, erased) * binomial_tail(n - s, errors, wrong_if_present);
  }
  return sum;
}

long double beyond(const MarkovHits& law, size_t n, size_t width, const Guarantee& guarantee, size_t stride) {
  const exact::Transfer transfer = exact::transfer_of(law, width, stride);
  return exact::carried_beyond(
      n, most_hits(guarantee, law.erases), [&](size_t) -> auto& { return transfer; });
}

// A burst covers part of a first symbol, some whole ones, and part of a last.
long double beyond(const BurstHits& law, size_t n, size_t width, const Guarantee& guarantee) {
  const size_t limit = most_hits(guarantee, law.erases);
  const size_t places = n * width - law.length + 1;
  long double sum = 0;
  for (size_t offset = 0; offset < std::min(width, places); ++offset) {
    const size_t first_bits = std::min(width - offset, law.length);
    const long double first = any_of_bits(law.p_hit, first_bits);
    const long double last = any_of_bits(law.p_hit, (law.length - first_bits) % width);
    const auto with_ends = [&](size_t ends_hit) {
      if (ends_hit > limit) return 1.0L;
      return binomial_tail((law.length - first_bits) / width, limit - ends_hit, any_of_bits(law.p_hit, width));
    };
    const size_t starts = (places - offset + width - 1) / width;
    sum += starts * ((1 - first) * (1 - last) * with_ends(0) +
                     (first * (1 - last) + (1 - first) * last) * with_ends(1) + first * last * with_ends(2));
  }
  return sum / places;
}

long double beyond(const FixedHits& law, size_t, size_t, const Guarantee& guarantee) {
  return guarantee.covers(law.errors, law.erasures) ? 0 : 1;
}

}  // namespace

long double any_of_bits(long double p, size_t bits) {
  if (bits <= 1) return bits * p;
  return p >= 1 ? 1 : -std::expm1(bits * std::log1p(-p));
}

std::optional<long double> probability_beyond(const NoiseLaw& law, size_t n, size_t width, const Guarantee& guarantee,
                                              size_t stride) {
  const auto visit = [&]<class Law>(const Law& known) -> std::optional<long double> {
    if constexpr (std::is_same_v<Law, std::monostate>) {
      return std::nullopt;
    } else if constexpr (std::is_same_v<Law, MarkovHits>) {
      return std::min(1.0L, beyond(known, n, width, guarantee, stride));
    } else {
      return std::min(1.0L, beyond(known, n, width, guarantee));
    }
  };
  return std::visit(visit, law);
}

double cost_of_beyond(const NoiseLaw& law, size_t n, size_t width, const Guarantee& guarantee) {
  const double tail = 1000 + 30 * std::sqrt(static_cast<double>(n));
  if (const auto* markov = std::get_if<MarkovHits>(&law)) {
    return 2000 + 6 * static_cast<double>(n * (most_hits(guarantee, markov->erases) + 4) * markov->transitions.size());
  }
  const auto* independent = std::get_if<IndependentHits>(&law);
  if (independent == nullptr) return 3 * tail * static_cast<double>(width);
  return independent->p_error > 0 && independent->p_erasure > 0 ? 2 * tail * static_cast<double>(guarantee.d) : tail;
}

}  // namespace fecsim
