#include "sim/theory/exact/residue.hpp"

#include <cmath>
#include <map>

#include "sim/estimate/binomial.hpp"
#include "sim/theory/exact/beyond.hpp"
#include "sim/theory/exact/transfer.hpp"

namespace fecsim::exact {
namespace {

// An erased symbol reads as 0.
long double share_when_erased(size_t q, Unit unit) { return unit == Unit::bit ? 0.5L : 1 - 1.0L / q; }

// Given that one symbol is wrong or erased, the others have that much less of the guarantee to use up.
long double residue_of(const IndependentHits& law, const BoundedWord& word, Unit unit) {
  const auto [t, d, ignored] = word.guarantee;
  const size_t width = width_of(word.q);
  const size_t uses = law.on_bits ? width : 1;
  const auto rest_beyond = [&](const Guarantee& rest) { return *probability_beyond(law, word.n - 1, width, rest); };
  const long double erased = any_of_bits(law.p_erasure, uses);
  const long double hit = law.p_erasure < 1 ? law.p_error / (1.0L - law.p_erasure) : 0;
  const long double wrong = !law.on_bits        ? hit * share_when_replaced(word.q, unit)
                            : unit == Unit::bit ? hit
                                                : any_of_bits(hit, width);
  long double sum = 0;
  if (wrong > 0) sum += (1 - erased) * wrong * (t == 0 || d < 3 ? 1 : rest_beyond({t - 1, d - 2}));
  if (erased > 0) sum += erased * share_when_erased(word.q, unit) * (d == 1 ? 1 : rest_beyond({t, d - 1}));
  return sum;
}

long double residue_of(const MarkovHits& law, const BoundedWord& word, Unit unit, const Positions& positions) {
  const size_t width = width_of(word.q);
  const Transfer plain = transfer_of(law, width, word.stride);
  const Transfer ignored = with_mark(plain, counting_mark(0));
  const Transfer counted =
      unit == Unit::bit && !law.erases
          ? transfer_of(law, width, word.stride, [&](size_t) { return counting_mark(1.0L / width); })
          : with_mark(plain, counting_mark(law.erases ? share_when_erased(word.q, unit) : 1));
  const auto transfer_at = [&](size_t position) -> const Transfer& {
    return positions.empty() || std::ranges::binary_search(positions, position) ? counted : ignored;
  };
  return carried_beyond(word.n, most_hits(word.guarantee, law.erases), transfer_at) /
         (positions.empty() ? word.n : positions.size());
}

// A burst covers part of a first symbol, some whole ones, and part of a last.
long double residue_of(const BurstHits& law, const BoundedWord& word) {
  const size_t width = width_of(word.q);
  const size_t limit = most_hits(word.guarantee, law.erases);
  const size_t places = word.n * width - law.length + 1;
  const auto hit = [&](size_t bits) { return any_of_bits(law.p_hit, bits); };
  const auto wrong_bits = [&](size_t bits) { return law.erases ? hit(bits) * width / 2 : 1.0L * law.p_hit * bits; };
  // That the limit is reached by so many whole symbols and two parts.
  const auto reached = [&](size_t whole, long double first, long double last) {
    const auto with = [&](size_t ends) {
      return ends >= limit ? 1 : binomial_tail(whole, limit - ends - 1, hit(width));
    };
    return (1 - first) * (1 - last) * with(0) + (first * (1 - last) + (1 - first) * last) * with(1) +
           first * last * with(2);
  };
  long double sum = 0;
  for (size_t offset = 0; offset < std::min(width, places); ++offset) {
    const size_t first = std::min(width - offset, law.length);
    const size_t whole = (law.length - first) / width;
    const size_t last = (law.length - first) % width;
    long double wrong =
        wrong_bits(first) * reached(whole, 0, hit(last)) + wrong_bits(last) * reached(whole, hit(first), 0);
    if (whole > 0) wrong += whole * wrong_bits(width) * reached(whole - 1, hit(first), hit(last));
    const size_t starts = (places - offset + width - 1) / width;
    sum += starts * wrong;
  }
  return sum / places / (word.n * width);
}

long double residue_of(const FixedHits& law, const BoundedWord& word, Unit unit) {
  if (word.guarantee.covers(law.errors, law.erasures)) return 0;
  return (law.errors * share_when_replaced(word.q, unit) + law.erasures * share_when_erased(word.q, unit)) / word.n;
}

// Whether every hit on a symbol of a sum is as likely to flip it.
bool hits_alike(const NoiseLaw& law, const BoundedWord& word) {
  const auto* hits = std::get_if<IndependentHits>(&law);
  return hits != nullptr && (!hits->on_bits || word.q == 2 || hits->p_error == 0);
}

// Of a sum over `support` symbols, j are hit, and the others take the word beyond the limit.
long double wrong_sum(const IndependentHits& law, const BoundedWord& word, size_t support) {
  const bool erases = law.p_erasure > 0;
  const long double p = erases ? any_of_bits(law.p_erasure, law.on_bits ? width_of(word.q) : 1) : law.p_error;
  const long double flips = erases ? 0.5L : share_when_replaced(word.q, Unit::bit);
  const size_t limit = most_hits(word.guarantee, erases);
  long double sum = 0;
  long double odd = 0;
  for (size_t j = 1; j <= support; ++j) {
    odd += flips * (1 - 2 * odd);
    sum += binomial_probability(support, j, p) * odd * (j > limit ? 1 : binomial_tail(word.n - support, limit - j, p));
  }
  return sum;
}

long double wrong_sums(const MarkovHits& law, const BoundedWord& word, const std::vector<Word>& masks) {
  const size_t width = width_of(word.q);
  std::map<Symbol, Transfer> by_mask;
  const auto transfer_with = [&](Symbol mask) -> const Transfer& {
    const auto [place, is_new] = by_mask.try_emplace(mask);
    const auto mark_of = [&](size_t bit) {
      return parity_mark(law.erases ? (mask != 0) / 2.0L : mask >> (width - 1 - bit) & 1);
    };
    if (is_new) place->second = transfer_of(law, width, word.stride, mark_of);
    return place->second;
  };
  long double sum = 0;
  for (const Word& mask : masks) {
    sum += carried_beyond(
        word.n,
        most_hits(word.guarantee, law.erases), [&](size_t position) -> auto& { return transfer_with(mask[position]); });
  }
  return sum;
}

}  // namespace

long double share_when_replaced(size_t q, Unit unit) { return unit == Unit::bit ? q / (2.0L * (q - 1)) : 1; }

std::optional<long double> residue(const NoiseLaw& law, const BoundedWord& word, Unit unit,
                                   const Positions& positions) {
  if (const auto* hits = std::get_if<IndependentHits>(&law)) return residue_of(*hits, word, unit);
  if (const auto* hits = std::get_if<MarkovHits>(&law)) return residue_of(*hits, word, unit, positions);
  if (const auto* hits = std::get_if<FixedHits>(&law)) return residue_of(*hits, word, unit);
  const auto* burst = std::get_if<BurstHits>(&law);
  if (burst == nullptr || unit != Unit::bit || !positions.empty()) return std::nullopt;
  return residue_of(*burst, word);
}

double cost_of_residue(const NoiseLaw& law, const BoundedWord& word) {
  return 4 * cost_of_beyond(law, word.n, width_of(word.q), word.guarantee);
}

std::optional<long double> residue_of_sums(const NoiseLaw& law, const BoundedWord& word,
                                           const std::vector<Word>& masks) {
  if (const auto* markov = std::get_if<MarkovHits>(&law)) return wrong_sums(*markov, word, masks) / masks.size();
  const auto* hits = std::get_if<IndependentHits>(&law);
  if (hits == nullptr || (hits->p_error > 0 && hits->p_erasure > 0)) return std::nullopt;
  if (!hits_alike(law, word)) return wrong_sums({{1}, {1}, {hits->p_error}}, word, masks) / masks.size();
  std::map<size_t, size_t> by_support;
  for (const Word& mask : masks) ++by_support[weight(mask)];
  long double sum = 0;
  for (const auto& [support, count] : by_support) sum += count * wrong_sum(*hits, word, support);
  return sum / masks.size();
}

double cost_of_a_sum(const NoiseLaw& law, const BoundedWord& word) {
  if (hits_alike(law, word)) return 20 * static_cast<double>(word.n);
  return cost_of_residue(std::holds_alternative<MarkovHits>(law) ? law : MarkovHits{{1}, {1}, {0}}, word);
}

}  // namespace fecsim::exact
