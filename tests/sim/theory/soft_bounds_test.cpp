#include "sim/theory/limits/soft_bounds.hpp"

#include <numbers>
#include <numeric>

#include "channels/awgn.hpp"
#include "codes/core/split_mix.hpp"
#include "tests/support/catch.hpp"

namespace fecsim {
namespace {

SoftWord word_at(double n, double k, double ebn0_db) {
  return {n, k * std::numbers::ln2, std::sqrt(n / (2 * k * std::pow(10, ebn0_db / 10)))};
}

std::pair<double, double> converse_and_rcu(const SoftWord& word) {
  Budget budget = Budget::unlimited();
  return {soft_converse(word, budget), soft_rcu(word, budget)};
}

double noisy_one(double sigma, SplitMix& random) {
  const auto uniform = [&] { return (static_cast<double>(random.next() >> 11) + 0.5) * 0x1p-53; };
  const double radius = std::sqrt(-2 * std::log(uniform()));
  return 1 + sigma * radius * std::cos(2 * std::numbers::pi * uniform());
}

struct Sampled {
  double mean;
  double five_sigma;
};

Sampled mean_of_samples(const std::vector<double>& samples) {
  const auto count = static_cast<double>(samples.size());
  const double mean = std::accumulate(samples.begin(), samples.end(), 0.0) / count;
  const double square = std::inner_product(samples.begin(), samples.end(), samples.begin(), 0.0) / count;
  return {mean, 5 * std::sqrt((square - mean * mean) / count)};
}

// The subsets of `sizes`, from `first` on, that add up to no more than `room`. It stops counting at `enough`.
size_t subsets_within(const std::vector<double>& sizes, size_t first, double room, size_t enough) {
  size_t count = 1;
  for (size_t i = first; i < sizes.size() && sizes[i] <= room && count < enough; ++i)
    count += subsets_within(sizes, i + 1, room - sizes[i], enough - count);
  return count;
}

// Counts the words that are at least as near as the one sent.
Sampled rcu_by_counting(size_t n, size_t k, double sigma) {
  SplitMix random(5);
  const double share = (std::exp2(k) - 1) / std::exp2(n);
  std::vector<double> samples(20000);
  std::vector<double> sizes(n);
  for (double& sample : samples) {
    double wrong = 0;
    for (double& size : sizes) {
      const double value = noisy_one(sigma, random);
      size = std::abs(value);
      wrong += std::max(-value, 0.0);
    }
    std::ranges::sort(sizes);
    const size_t nearer = subsets_within(sizes, 0, wrong + 1e-12, static_cast<size_t>(1 / share) + 1);
    sample = std::min(1.0, share * static_cast<double>(nearer));
  }
  return mean_of_samples(samples);
}

// The miss of Neyman and Pearson's test against the output law of this s, with the log-likelihood ratio on a lattice.
double converse_by_convolution(size_t n, size_t k, double sigma, double s) {
  constexpr double kCell = 0.04;
  constexpr size_t kCells = 1000;
  std::vector<double> one(kCells);  // by how far the ratio is below its greatest
  double other_mass = 0;
  for (int i = -1600; i <= 800; ++i) {  // the other law has a second peak at the opposite signal
    const double noise = i / 100.0;
    const double chance = std::exp(-noise * noise / 2) / 100 / std::sqrt(2 * std::numbers::pi);
    const double below = std::log1p(std::exp(-2 * s * (1 + sigma * noise) / (sigma * sigma))) / s;
    other_mass += chance * std::exp(below);
    const auto cell = static_cast<size_t>(below / kCell);
    if (cell + 1 >= kCells) continue;
    const double upper = std::expm1(below - static_cast<double>(cell) * kCell) / std::expm1(kCell);
    one[cell] += chance * (1 - upper);
    one[cell + 1] += chance * upper;
  }
  std::vector<double> all = one;
  for (size_t length = 1; length < n; length *= 2) {
    std::vector<double> twice(kCells);
    for (size_t i = 0; i < kCells; ++i) {
      for (size_t j = 0; i + j < kCells; ++j) twice[i + j] += all[i] * all[j];
    }
    all = twice;
  }
  double allowed = std::pow(other_mass, n) / std::exp2(k);
  double missed = 1;
  for (size_t cell = 0; cell < kCells; ++cell) {
    const double ratio = std::exp(static_cast<double>(cell) * kCell);
    if (all[cell] * ratio >= allowed) return missed - allowed / ratio;
    missed -= all[cell];
    allowed -= all[cell] * ratio;
  }
  return 0;  // the lattice is too short for this s
}

}  // namespace

TEST_CASE("the soft RCU bound is at or just above a count of the nearer words") {
  for (const auto& [n, k, ebn0_db] :
       {std::tuple{3, 2, 0}, {7, 4, 2}, {16, 11, 2}, {31, 26, 3}, {64, 62, 4}, {256, 254, 6}}) {
    const SoftWord word = word_at(n, k, ebn0_db);
    const Sampled counted = rcu_by_counting(n, k, word.sigma);
    const double rcu = converse_and_rcu(word).second;
    CAPTURE(n, k);
    CHECK(rcu >= counted.mean - counted.five_sigma);
    CHECK(rcu <= 1.06 * counted.mean + counted.five_sigma);
  }
}

TEST_CASE("the soft converse is at or just below the best test of Neyman and Pearson") {
  for (const auto& [n, k, ebn0_db] : {std::tuple{8, 4, 2}, {32, 26, 0}, {32, 16, 2}, {64, 62, 4}, {256, 254, 7}}) {
    const SoftWord word = word_at(n, k, ebn0_db);
    double best = 0;
    for (int i = -36; i <= 24; ++i)
      best = std::max(best, converse_by_convolution(n, k, word.sigma, std::exp(i / 24.0)));
    CAPTURE(n, k);
    CHECK(converse_and_rcu(word).first <= 1.005 * best);
    CHECK(converse_and_rcu(word).first >= 0.98 * best);
  }
}

TEST_CASE("the soft converse is met by two opposite words, and by all words") {
  for (const double n : {2, 5, 64, 100000}) {
    for (const double ebn0_db : {-20, 0, 8, 20}) {
      CAPTURE(n, ebn0_db);
      const auto bare = static_cast<double>(gaussian_tail(1 / word_at(1, 1, ebn0_db).sigma));
      const double opposite = converse_and_rcu(word_at(n, 1, ebn0_db)).first;
      CHECK(opposite <= bare);
      CHECK(opposite >= 0.97 * bare);
      CHECK_THAT(converse_and_rcu(word_at(n, n, ebn0_db)).first, WithinRel(-std::expm1(n * std::log1p(-bare)), 1e-9));
    }
  }
}

TEST_CASE("the soft bounds are in order and fall with the noise, at every size") {
  for (const auto& [n, k] : {std::pair{3, 2}, {128, 64}, {1024, 11}, {5440, 5140}, {64800, 32400}}) {
    std::pair before{1.0, 1.0};
    for (const double ebn0_db : {-60, -30, -5, 0, 1, 2, 4, 6, 10, 30, 60}) {
      const auto [converse, rcu] = converse_and_rcu(word_at(n, k, ebn0_db));
      CAPTURE(n, k, ebn0_db);
      CHECK(converse <= rcu);
      CHECK(converse <= 1.01 * before.first);
      CHECK(rcu <= 1.01 * before.second);
      if (ebn0_db == -60) CHECK(converse > 0.98 * (1 - std::exp2(-k)));
      before = {converse, rcu};
    }
    CHECK(before.first == 0);
  }
}

}  // namespace fecsim
