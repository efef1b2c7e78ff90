#include "sim/theory/exact/across_units.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "sim/estimate/binomial.hpp"

namespace fecsim::exact {
namespace {

// Of a unit. That of a symbol is the greatest among those of its parts.
enum Fate : size_t { kWhole, kWrong, kErased, kFates };

// Every law is a machine that gives a unit its fate, and moves to another state.
struct Move {
  size_t from;
  size_t to;
  Fate fate;
  long double p;
};

// A burst's state is the units that it has yet to cover, or one more before it begins. That of a fixed weight is the
// errors and erasures still to come. Both start in their last state.
size_t states_of(const NoiseLaw& law) {
  if (const auto* chain = std::get_if<MarkovHits>(&law)) return chain->p_hit.size();
  if (const auto* burst = std::get_if<BurstHits>(&law)) return burst->length > 0 ? burst->length + 2 : 1;
  if (const auto* fixed = std::get_if<FixedHits>(&law)) return (fixed->errors + 1) * (fixed->erasures + 1);
  return 1;
}

// With so many units left, this one among them.
std::vector<Move> moves_of(const NoiseLaw& law, size_t left) {
  std::vector<Move> moves;
  const auto add = [&](size_t from, size_t to, Fate fate, long double p) {
    if (p > 0) moves.push_back({from, to, fate, p});
  };
  const auto add_both = [&](size_t from, size_t to, long double p, double p_hit, bool erases) {
    add(from, to, kWhole, p * (1.0L - p_hit));
    add(from, to, erases ? kErased : kWrong, p * p_hit);
  };
  const size_t states = states_of(law);
  if (const auto* hits = std::get_if<IndependentHits>(&law)) {
    add(0, 0, kWhole, 1.0L - hits->p_error - hits->p_erasure);
    add(0, 0, kWrong, hits->p_error);
    add(0, 0, kErased, hits->p_erasure);
  } else if (const auto* chain = std::get_if<MarkovHits>(&law)) {
    for (size_t i = 0; i < states * states; ++i)
      add_both(i / states, i % states, chain->transitions[i], chain->p_hit[i / states], chain->erases);
  } else if (const auto* burst = std::get_if<BurstHits>(&law)) {
    add(0, 0, kWhole, 1);
    for (size_t rest = 1; rest <= burst->length; ++rest) add_both(rest, rest - 1, 1, burst->p_hit, burst->erases);
    if (burst->length == 0 || left < burst->length) return moves;
    const long double places = left - burst->length + 1;
    add(states - 1, states - 1, kWhole, (places - 1) / places);
    add_both(states - 1, burst->length - 1, 1 / places, burst->p_hit, burst->erases);
  } else {
    const size_t row = std::get<FixedHits>(law).erasures + 1;
    for (size_t state = 0; state < states; ++state) {
      const size_t errors = state / row;
      const size_t erasures = state % row;
      add(state, state, kWhole, (1.0L * left - errors - erasures) / left);
      add(state, state - row, kWrong, 1.0L * errors / left);
      add(state, state - 1, kErased, 1.0L * erasures / left);
    }
  }
  return moves;
}

// How a unit lies on the word: on the `head` bits of a symbol that an earlier unit began, on `whole` symbols, and on
// the `tail` bits of one that a later unit ends. Its other bits are those of other words.
struct Overlap {
  size_t bits = 0;
  size_t head = 0;
  size_t whole = 0;
  size_t tail = 0;
  bool ends_head = true;  // it does not stop short within the symbol of its head

  auto operator<=>(const Overlap&) const = default;
};

// Of the bits from `begin` up to `end`.
Overlap overlap_of(size_t begin, size_t end, const BoundedWord& word, size_t first) {
  const size_t width = word.width();
  const auto is_own = [&](size_t bit) { return bit / width % word.stride == first; };
  const auto own_before = [&](size_t symbol) { return (symbol + word.stride - 1 - first) / word.stride; };
  const size_t next = (begin + width - 1) / width;
  const size_t head = is_own(begin) ? std::min(end, next * width) - begin : 0;
  if (end < next * width) return {.bits = end - begin, .head = head, .ends_head = false};
  return {end - begin, head, own_before(end / width) - own_before(next), is_own(end) ? end % width : 0};
}

// The parts of an overlap that a unit's fate reaches.
struct Reach {
  bool head;
  size_t whole;
  bool tail;
  long double p;
};

// The changes to a wrong unit's bits are fair coins, given that some bit changes. Counts from `many` on are one.
std::vector<Reach> reaches_of_error(const Overlap& overlap, size_t width, size_t many) {
  const auto changed = [](size_t bits) { return any_of_bits(0.5L, bits); };
  const auto chance = [&](bool is_changed, size_t bits) { return is_changed ? changed(bits) : 1 - changed(bits); };
  const size_t foreign = overlap.bits - overlap.head - overlap.whole * width - overlap.tail;
  std::vector<Reach> reaches;
  for (size_t whole = 0; whole <= std::min(overlap.whole, many); ++whole) {
    const long double of_whole = whole < many ? binomial_probability(overlap.whole, whole, changed(width))
                                              : binomial_at_least(overlap.whole, whole, changed(width));
    for (const bool head : {false, true}) {
      for (const bool tail : {false, true}) {
        const long double p = of_whole * chance(head, overlap.head) * chance(tail, overlap.tail) *
                              (head || tail || whole > 0 ? 1 : changed(foreign));
        if (p > 0) reaches.push_back({head, whole, tail, p / changed(overlap.bits)});
      }
    }
  }
  return reaches;
}

// The chances of the damage that a guarantee covers: a row for each number of errors, and a column for each of
// erasures.
struct DamageGrid {
  size_t d;
  size_t rows;
  size_t columns;

  DamageGrid(const Guarantee& guarantee, const HitKinds& kinds)
      : d(guarantee.d),
        rows(kinds.errors ? std::min(guarantee.t + 1, (d + 1) / 2) : 1),
        columns(kinds.erasures ? d : 1) {}

  size_t size() const { return rows * columns; }
  size_t covered_with(size_t errors) const { return errors < rows ? std::min(columns, d - 2 * errors) : 0; }

  // Adds p times `from` to `to`, with so much more damage. Returns the part that is then beyond the guarantee.
  long double carry(const std::vector<long double>& from, size_t errors, size_t erasures, long double p,
                    std::vector<long double>& to) const {
    to.resize(size());
    long double beyond = 0;
    for (size_t e = 0; e < rows; ++e) {
      const size_t kept = std::max(covered_with(e + errors), erasures) - erasures;
      for (size_t s = 0; s < kept; ++s) to[(e + errors) * columns + erasures + s] += p * from[e * columns + s];
      for (size_t s = kept; s < covered_with(e); ++s) beyond += from[e * columns + s];
    }
    return p * beyond;
  }
};

size_t bits_of_each(const NoiseLaw& law) { return std::max<size_t>(unit_bits_of(law), 1); }

}  // namespace

HitKinds kinds_of(const NoiseLaw& law) {
  const NoiseLaw plain = without_units(law);
  if (const auto* hits = std::get_if<IndependentHits>(&plain)) return {hits->p_error > 0, hits->p_erasure > 0};
  if (const auto* fixed = std::get_if<FixedHits>(&plain)) return {fixed->errors > 0, fixed->erasures > 0};
  const auto* chain = std::get_if<MarkovHits>(&plain);
  const bool erases = chain != nullptr ? chain->erases : std::get<BurstHits>(plain).erases;
  return {!erases, erases};
}

// There is a grid for each state of the law and each fate, so far, of the symbol that is under way. A symbol counts
// when it ends, since an erasure may yet hide its errors. Nothing is subtracted, so tiny chances keep their digits.
DamageChances damage_chances(const NoiseLaw& law, const BoundedWord& word, size_t first) {
  if (word.guarantee.d == 0) return {.covered = {}, .beyond = 1};
  const NoiseLaw plain = without_units(law);
  const DamageGrid grid(word.guarantee, kinds_of(law));
  const size_t bits = bits_of_each(law);
  const size_t all_bits = word.n * word.stride * word.width();

  std::vector<std::vector<long double>> now(states_of(plain) * kFates);  // empty where there is no chance
  const auto* chain = std::get_if<MarkovHits>(&plain);
  for (size_t state = chain != nullptr ? 0 : states_of(plain) - 1; state < states_of(plain); ++state) {
    now[state * kFates].resize(grid.size());
    now[state * kFates][0] = chain != nullptr ? chain->stationary[state] : 1;
  }
  std::vector<std::vector<long double>> next(now.size());
  std::map<Overlap, std::array<std::vector<Reach>, kFates>> known;
  DamageChances chances;
  for (size_t begin = 0; begin < all_bits; begin += bits) {
    const Overlap overlap = overlap_of(begin, std::min(begin + bits, all_bits), word, first);
    auto& reaches = known[overlap];
    if (reaches[kWhole].empty()) {
      reaches[kWhole] = reaches[kErased] = {{overlap.head > 0, overlap.whole, overlap.tail > 0, 1}};
      reaches[kWrong] = reaches_of_error(overlap, word.width(), grid.rows);
    }
    for (const Move& move : moves_of(plain, (all_bits - begin + bits - 1) / bits)) {
      for (const Fate before : {kWhole, kWrong, kErased}) {
        const std::vector<long double>& from = now[move.from * kFates + before];
        if (from.empty()) continue;
        for (const Reach& reach : reaches[move.fate]) {
          const Fate head = std::max(before, reach.head ? move.fate : kWhole);
          std::array<size_t, kFates> ended{};
          ended[move.fate] = reach.whole;
          if (overlap.ends_head) ++ended[head];
          const Fate after = !overlap.ends_head ? head : reach.tail ? move.fate : kWhole;
          chances.beyond +=
              grid.carry(from, ended[kWrong], ended[kErased], move.p * reach.p, next[move.to * kFates + after]);
        }
      }
    }
    now.swap(next);
    for (std::vector<long double>& each : next) each.clear();
  }
  for (const std::vector<long double>& each : now) {
    if (!each.empty()) grid.carry(each, 0, 0, 1, chances.covered);
  }
  return chances;
}

double cost_of_damage_chances(const NoiseLaw& law, const BoundedWord& word) {
  constexpr double kMostEntries = 4e6;
  const NoiseLaw plain = without_units(law);
  const HitKinds kinds = kinds_of(law);
  const DamageGrid grid(word.guarantee, kinds);
  const auto states = static_cast<double>(states_of(plain));
  const auto entries = static_cast<double>(grid.size());
  if (states * (entries + 10) > kMostEntries) return 1e30;

  const size_t bits = bits_of_each(law);
  const size_t units = word.n * word.stride * word.width() / bits + 1;
  const size_t reaches = kinds.errors ? std::min(bits / word.width(), grid.rows) + 2 : 1;
  const double moves = std::holds_alternative<MarkovHits>(plain) ? 2 * states * states : 3 * states;
  const double for_split_symbols = bits % word.width() == 0 ? 1 : kinds.errors ? 4 : 2;
  return static_cast<double>(units * reaches) * moves * for_split_symbols * (30 + 3 * entries);
}

}  // namespace fecsim::exact
