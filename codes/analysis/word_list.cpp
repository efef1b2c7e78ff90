#include "codes/analysis/word_list.hpp"

#include "codes/algebra/packed_bits.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/simd/search.hpp"

namespace fecsim {
namespace {

constexpr double kLargestSpace = 1 << 27;  // a byte a word
constexpr double kInformationSetSteps = 1e8;

double steps_a_pair(size_t q, size_t n) {
  return q == 2 ? std::ceil(static_cast<double>(n) / 64) : 4 + static_cast<double>(n) / 2;
}

size_t distance_between(WordView a, WordView b) {
  uint32_t distance = 0;
  for (size_t i = 0; i < a.size(); ++i) distance += a[i] != b[i] ? 1 : 0;
  return distance;
}

// Lowers `least` to the distance from word i to the nearest later one.
void approach_later_words(const PackedBits& packed, const Matrix& words, size_t i, size_t& least) {
  for (size_t j = i + 1; j < words.rows(); ++j) {
    j += first_within(packed[i], packed.from(j), least - 1);
    if (j < words.rows()) least = distance_between(words[i], words[j]);
  }
}

// `patterns` numbers what each word shows on `chosen`. A part of an information set shows every pattern equally often,
// which rules out most positions at once.
bool complete_information_set(size_t q, size_t k, const Matrix& words, const Word& patterns, Positions& chosen,
                              Budget& budget) {
  if (chosen.size() == k) return true;
  const auto pattern_count = static_cast<size_t>(std::llround(word_count(q, chosen.size() + 1)));
  const size_t share = words.rows() / pattern_count;
  Word longer(words.rows());
  for (size_t next = chosen.empty() ? 0 : chosen.back() + 1; next + k - chosen.size() <= words.columns(); ++next) {
    budget.spend(50 + 4 * static_cast<double>(words.rows()));
    std::vector<size_t> seen(pattern_count);
    bool even = true;
    for (size_t i = 0; i < words.rows() && even; ++i) {
      longer[i] = patterns[i] * q + words[i][next];
      even = ++seen[longer[i]] <= share;
    }
    if (!even) continue;
    chosen.push_back(next);
    if (complete_information_set(q, k, words, longer, chosen, budget)) return true;
    chosen.pop_back();
  }
  return false;
}

}  // namespace

double pair_comparison_cost(size_t q, const Matrix& words) {
  const auto size = static_cast<double>(words.rows());
  return size * size / 2 * steps_a_pair(q, words.columns());
}

DistanceRange least_distance(size_t q, const Matrix& words, double steps) {
  const bool whole = pair_comparison_cost(q, words) <= steps;
  const size_t starts = whole ? words.rows() : std::min<size_t>(words.rows(), 256);
  const PackedBits packed = q == 2 ? PackedBits(words) : PackedBits();
  size_t least = words.columns();
  for (size_t i = 0; i < starts && least > 1; ++i) {
    if (q == 2) {
      approach_later_words(packed, words, i, least);
    } else {
      for (size_t j = i + 1; j < words.rows(); ++j) least = std::min(least, distance_between(words[i], words[j]));
    }
  }
  return {whole ? least : 1, least};
}

std::vector<uint64_t> pairs_by_distance(size_t q, const Matrix& words, Budget& budget) {
  const PackedBits packed = q == 2 ? PackedBits(words) : PackedBits();
  std::vector<uint64_t> pairs(words.columns() + 1);
  for (size_t i = 0; i + 1 < words.rows(); ++i) {
    budget.spend(static_cast<double>(words.rows() - i) * steps_a_pair(q, words.columns()));
    if (q == 2) {
      tally_weights(packed[i], packed.from(i + 1), {}, pairs, {});
    } else {
      for (size_t j = i + 1; j < words.rows(); ++j) ++pairs[distance_between(words[i], words[j])];
    }
  }
  return pairs;
}

double covering_radius_cost(size_t q, size_t n) {
  const double space = word_count(q, n);
  return space <= kLargestSpace ? space * static_cast<double>(n + 4) / 4 : std::numeric_limits<double>::infinity();
}

// Distance is a sum over positions, so the distance to the code spreads through the space one position at a time:
// among q words that differ only there, none is more than one further than the nearest.
size_t covering_radius(size_t q, const Matrix& words, Budget& budget) {
  const size_t n = words.columns();
  std::vector<uint8_t> distances(std::llround(word_count(q, n)), static_cast<uint8_t>(n));
  for (size_t i = 0; i < words.rows(); ++i) {
    size_t index = 0;
    for (const Symbol symbol : words[i]) index = index * q + symbol;
    distances[index] = 0;
  }
  std::vector<uint8_t> nearest_of_line(distances.size() / q, 0);
  uint8_t* nearest = nearest_of_line.data();
  for (size_t stride = 1; stride < distances.size(); stride *= q) {
    budget.spend(static_cast<double>(distances.size()));
    for (size_t first = 0; first < distances.size(); first += q * stride) {
      uint8_t* block = distances.data() + first;
      for (size_t i = 0; i < stride; ++i) nearest[i] = block[i];
      for (uint8_t* part = block + stride; part < block + q * stride; part += stride) {
        for (size_t i = 0; i < stride; ++i) nearest[i] = std::min(nearest[i], part[i]);
      }
      for (uint8_t* part = block; part < block + q * stride; part += stride) {
        for (size_t i = 0; i < stride; ++i) part[i] = std::min<uint8_t>(part[i], nearest[i] + 1);
      }
    }
  }
  return std::ranges::max(distances);
}

std::optional<Positions> leftmost_information_set(size_t q, size_t k, const Matrix& words) {
  std::optional<Positions> found;
  Budget::of_steps(kInformationSetSteps).within(kInformationSetSteps, [&](Budget& budget) {
    Positions chosen;
    if (complete_information_set(q, k, words, Word(words.rows()), chosen, budget)) found = chosen;
  });
  return found;
}

}  // namespace fecsim
