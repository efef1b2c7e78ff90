#include "channels/modulation/modulated.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/gaussian.hpp"
#include "tests/support/random_words.hpp"
#include "tests/support/statistics.hpp"

namespace fecsim {
namespace {

// By the definition, from the received point.
double plain_llr(const PointTable& table, const std::array<long double, 2>& received, long double esn0, size_t bit,
                 bool max_log) {
  std::array<std::vector<long double>, 2> costs;
  for (size_t label = 0; label < table.coordinates[0].size(); ++label) {
    long double square = 0;
    for (size_t axis = 0; axis < 2; ++axis)
      square += table.coordinates[axis].empty() ? 0 : std::pow(received[axis] - table.coordinates[axis][label], 2);
    costs[label >> (table.bits - 1 - bit) & 1].push_back(esn0 * square);
  }
  const auto total = [&](const std::vector<long double>& terms) {
    const long double least = std::ranges::min(terms);
    long double sum = 0;
    for (const long double cost : terms) sum += std::exp(least - cost);
    return max_log ? least : least - std::log(sum);
  };
  return static_cast<double>(total(costs[1]) - total(costs[0]));
}

}  // namespace

TEST_CASE("the demappers give the LLRs of the definition, from -10 to 60 dB and on every target") {
  SplitMix source(1);
  RandomStream random({});
  for (size_t round = 0; round < 40; ++round) {
    PointTable table{.bits = 1 + round % 5, .coordinates = {}};
    for (size_t i = 0; i < (1 + round % 3 % 2) << table.bits; ++i)
      table.coordinates[i >> table.bits].push_back(static_cast<float>(source.below(2000)) / 1000 - 1);
    const float esn0 = std::pow(10.0F, static_cast<float>(round % 8) - 1);
    const bool max_log = round % 7 == 0;
    std::vector<Row> uniform(kRowsOfGaussianNoise);
    std::array<PerLane<float>, 2> noise{};
    PerLane<float> powers;
    for (PerLane<float>& samples : noise) {
      random.fill(uniform);
      make_gaussian_samples(uniform, std::sqrt(2 * esn0), samples);
    }
    random.fill(uniform);
    make_rayleigh_powers(uniform, powers);
    const std::vector<Row> sent = random_rows(source, table.bits);
    std::vector<PerLane<float>> first;
    on_every_target([&] {
      std::vector<Row> bits = sent;
      std::vector<PerLane<float>> llrs(table.bits);
      demap(table, {esn0, &powers, noise.data()}, max_log, 1, bits.data(), llrs.data());
      if (first.empty()) first = llrs;
      for (size_t j = 0; j < table.bits; ++j) REQUIRE(llrs[j].slots == first[j].slots);
    });
    for (size_t lane = 0; lane < kLanes; lane += 17) {
      size_t label = 0;
      for (const Row& bit : sent) label = 2 * label + (bit[lane] ? 1 : 0);
      std::array<long double, 2> received{};
      for (size_t axis = 0; axis < 2 && !table.coordinates[axis].empty(); ++axis)
        received[axis] = table.coordinates[axis][label] + noise[axis][lane] / (2.0L * esn0 * std::sqrt(powers[lane]));
      for (size_t j = 0; j < table.bits; ++j) {
        const double expected = plain_llr(table, received, 1.0L * esn0 * powers[lane], j, max_log);
        REQUIRE_THAT(first[j][lane], WithinAbs(expected, 5e-5 * (1 + std::abs(expected))));
      }
    }
  }
}

TEST_CASE("Rayleigh powers are exponential, in deep fades too") {
  constexpr size_t kDraws = 4000;
  const std::array<float, 5> edges{1e-5F, 1e-2F, 0.3F, 2, 10};
  std::array<size_t, 5> below{};
  RandomStream random({});
  std::vector<Row> uniform(kRowsOfRayleighPowers);
  PerLane<float> powers;
  for (size_t draw = 0; draw < kDraws; ++draw) {
    random.fill(uniform);
    make_rayleigh_powers(uniform, powers);
    for (size_t i = 0; i < edges.size(); ++i)
      below[i] += std::ranges::count_if(powers.slots, [&](float power) { return power < edges[i]; });
  }
  for (size_t i = 0; i < edges.size(); ++i) check_five_sigma(below[i], kDraws * kLanes, -std::expm1(-double{edges[i]}));
}

}  // namespace fecsim
