#include "sim/theory/exact/beyond.hpp"

#include <cmath>
#include <map>

#include "sim/estimate/binomial.hpp"
#include "sim/theory/exact/across_units.hpp"
#include "sim/theory/exact/transfer.hpp"

namespace fecsim::exact {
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
  return std::min(1.0L, sum);
}

// A burst covers the `first` bits of one symbol, some `whole` symbols, and the `last` bits of another. This is the mean
// of `value_of` those over the places where it can start.
long double mean_over_places(const BurstHits& law, const BoundedWord& word,
                             const std::function<long double(size_t first, size_t whole, size_t last)>& value_of) {
  const size_t width = word.width();
  const size_t places = word.n * width - law.length + 1;
  long double sum = 0;
  for (size_t offset = 0; offset < std::min(width, places); ++offset) {
    const size_t first = std::min(width - offset, law.length);
    const size_t starts = (places - offset + width - 1) / width;
    sum += starts * value_of(first, (law.length - first) / width, (law.length - first) % width);
  }
  return sum / places;
}

// The chance that a burst in such a place hits at least so many symbols.
long double burst_reaches(size_t symbols, const BurstHits& law, size_t width, size_t first, size_t whole, size_t last) {
  const auto with_ends = [&](size_t hit) {
    return binomial_at_least(whole, symbols - std::min(symbols, hit), any_of_bits(law.p_hit, width));
  };
  const long double a = any_of_bits(law.p_hit, first);
  const long double b = any_of_bits(law.p_hit, last);
  return (1 - a) * (1 - b) * with_ends(0) + (a * (1 - b) + (1 - a) * b) * with_ends(1) + a * b * with_ends(2);
}

// An erased symbol reads as 0.
long double share_when_erased(size_t q, Unit unit) { return unit == Unit::bit ? 0.5L : 1 - 1.0L / q; }

// Given that one symbol is wrong or erased, the others have that much less of the guarantee to use up.
long double residue_of(const IndependentHits& law, const BoundedWord& word, Unit unit) {
  const auto [t, d, ignored] = word.guarantee;
  const size_t width = word.width();
  const size_t uses = law.on_bits ? width : 1;
  const auto rest_beyond = [&](const Guarantee& rest) { return beyond(law, word.n - 1, width, rest); };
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
  const size_t width = word.width();
  const Transfer plain = transfer_of(law, width, word.stride);
  const Transfer ignored = with_mark(plain, counting_mark(0));
  const Transfer counted =
      unit == Unit::bit && !law.erases
          ? transfer_of(law, width, word.stride, [&](size_t) { return counting_mark(1.0L / width); })
          : with_mark(plain, counting_mark(law.erases ? share_when_erased(word.q, unit) : 1));
  const auto transfer_at = [&](size_t position) -> const Transfer& {
    return positions.empty() || std::ranges::binary_search(positions, position) ? counted : ignored;
  };
  return carried_beyond(word.n, word.most_hits(law.erases), transfer_at) /
         (positions.empty() ? word.n : positions.size());
}

long double residue_of(const BurstHits& law, const BoundedWord& word) {
  const size_t width = word.width();
  // Of a symbol with so many bits in the burst, if the rest of the burst uses up the guarantee.
  const auto left_wrong = [&](size_t bits, size_t first, size_t whole, size_t last) {
    const long double wrong = law.erases ? any_of_bits(law.p_hit, bits) * width / 2 : 1.0L * law.p_hit * bits;
    return wrong * burst_reaches(word.most_hits(law.erases), law, width, first, whole, last);
  };
  const auto wrong_bits = [&](size_t first, size_t whole, size_t last) {
    return left_wrong(first, 0, whole, last) + left_wrong(last, first, whole, 0) +
           (whole > 0 ? whole * left_wrong(width, first, whole - 1, last) : 0);
  };
  return mean_over_places(law, word, wrong_bits) / (word.n * width);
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
  const long double p = erases ? any_of_bits(law.p_erasure, law.on_bits ? word.width() : 1) : law.p_error;
  const long double flips = erases ? 0.5L : share_when_replaced(word.q, Unit::bit);
  const size_t limit = word.most_hits(erases);
  long double sum = 0;
  long double odd = 0;
  for (size_t j = 1; j <= support; ++j) {
    odd += flips * (1 - 2 * odd);
    sum += binomial_probability(support, j, p) * odd * (j > limit ? 1 : binomial_tail(word.n - support, limit - j, p));
  }
  return sum;
}

long double wrong_sums(const MarkovHits& law, const BoundedWord& word, const std::vector<Word>& masks) {
  const size_t width = word.width();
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
    const auto transfer_at = [&](size_t position) -> const Transfer& { return transfer_with(mask[position]); };
    sum += carried_beyond(word.n, word.most_hits(law.erases), transfer_at);
  }
  return sum;
}

// Where a symbol is a whole number of units, the formulas for bits hold with units in their place.
std::optional<BoundedWord> word_of_units(const NoiseLaw& law, BoundedWord word) {
  const NoiseLaw plain = without_units(law);
  const bool has_formula =
      std::holds_alternative<BurstHits>(plain) ? word.stride == 1 : !std::holds_alternative<FixedHits>(plain);
  if (!has_formula || word.width() % unit_bits_of(law) != 0) return std::nullopt;
  word.q = size_t{1} << (word.width() / unit_bits_of(law));
  return word;
}

// The words of an interleaver may lie differently on the units.
long double beyond_of_units(const NoiseLaw& law, const BoundedWord& word) {
  if (const auto of_units = word_of_units(law, word)) return probability_beyond(without_units(law), *of_units);
  long double sum = 0;
  for (size_t first = 0; first < word.stride; ++first) sum += damage_chances(law, word, first).beyond;
  return std::min(1.0L, sum / word.stride);
}

std::optional<long double> residue_of_units(const NoiseLaw& law, const BoundedWord& word, Unit unit,
                                            const Positions& positions) {
  if (!has_residue(law, word)) return std::nullopt;
  const BoundedWord of_units = *word_of_units(law, word);
  const std::optional<long double> share = residue(without_units(law), of_units, unit, positions);
  if (!share) return std::nullopt;
  return *share * (kinds_of(law).erasures ? share_when_erased(word.q, unit) / share_when_erased(of_units.q, unit)
                                          : share_when_replaced(size_t{1} << unit_bits_of(law), unit));
}

}  // namespace

long double any_of_bits(long double p, size_t bits) {
  if (bits <= 1) return bits * p;
  return p >= 1 ? 1 : -std::expm1(bits * std::log1p(-p));
}

long double probability_beyond(const NoiseLaw& law, const BoundedWord& word) {
  if (unit_bits_of(law) > 0) return beyond_of_units(law, word);
  if (const auto* hits = std::get_if<IndependentHits>(&law)) return beyond(*hits, word.n, word.width(), word.guarantee);
  if (const auto* hits = std::get_if<FixedHits>(&law))
    return word.guarantee.covers(hits->errors, hits->erasures) ? 0 : 1;
  if (const auto* hits = std::get_if<MarkovHits>(&law)) {
    const Transfer transfer = transfer_of(*hits, word.width(), word.stride);
    const auto everywhere = [&](size_t) -> const Transfer& { return transfer; };
    return std::min(1.0L, carried_beyond(word.n, word.most_hits(hits->erases), everywhere));
  }
  const auto& burst = std::get<BurstHits>(law);
  const auto too_many = std::bind_front(burst_reaches, word.most_hits(burst.erases) + 1, burst, word.width());
  return std::min(1.0L, mean_over_places(burst, word, too_many));
}

double cost_of_beyond(const NoiseLaw& law, const BoundedWord& word) {
  if (unit_bits_of(law) > 0) {
    const std::optional<BoundedWord> of_units = word_of_units(law, word);
    return of_units ? cost_of_beyond(without_units(law), *of_units)
                    : static_cast<double>(word.stride) * cost_of_damage_chances(law, word);
  }
  const double tail = 1000 + 30 * std::sqrt(static_cast<double>(word.n));
  if (const auto* markov = std::get_if<MarkovHits>(&law)) {
    return 2000 + 6 * static_cast<double>(word.n * (word.most_hits(markov->erases) + 4) * markov->transitions.size());
  }
  const auto* independent = std::get_if<IndependentHits>(&law);
  if (independent == nullptr) return 3 * tail * static_cast<double>(word.width());
  return independent->p_error > 0 && independent->p_erasure > 0 ? 2 * tail * static_cast<double>(word.guarantee.d)
                                                                : tail;
}

long double share_when_replaced(size_t q, Unit unit) { return unit == Unit::bit ? q / (2.0L * (q - 1)) : 1; }

bool has_residue(const NoiseLaw& law, const BoundedWord& word) {
  return unit_bits_of(law) == 0 || (word_of_units(law, word) && !(kinds_of(law).errors && kinds_of(law).erasures));
}

std::optional<long double> residue(const NoiseLaw& law, const BoundedWord& word, Unit unit,
                                   const Positions& positions) {
  if (unit_bits_of(law) > 0) return residue_of_units(law, word, unit, positions);
  if (const auto* hits = std::get_if<IndependentHits>(&law)) return residue_of(*hits, word, unit);
  if (const auto* hits = std::get_if<MarkovHits>(&law)) return residue_of(*hits, word, unit, positions);
  if (const auto* hits = std::get_if<FixedHits>(&law)) return residue_of(*hits, word, unit);
  const auto* burst = std::get_if<BurstHits>(&law);
  if (burst == nullptr || unit != Unit::bit || !positions.empty()) return std::nullopt;
  return residue_of(*burst, word);
}

double cost_of_residue(const NoiseLaw& law, const BoundedWord& word) { return 4 * cost_of_beyond(law, word); }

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
