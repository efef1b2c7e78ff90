#include "channels/awgn.hpp"

#include <numbers>

#include "sim/experiment/experiment.hpp"
#include "tests/support/random_words.hpp"
#include "tests/support/statistics.hpp"

namespace fecsim {
namespace {

double tail(double x) { return std::erfc(x / std::numbers::sqrt2) / 2; }

struct Reception {
  std::vector<Row> sent;
  std::vector<Row> bits;
  std::vector<PerLane<float>> soft;
};

Reception receive(const GaussianNoise& noise, size_t length) {
  SplitMix source(5);
  Reception got{.sent = random_rows(source, length), .bits = {}, .soft = std::vector<PerLane<float>>(length)};
  got.bits = got.sent;
  RandomStream random({.seed = 7});
  noise.add_to({.bits = got.bits, .soft = got.soft}, 1, random);
  return got;
}

// The samples at slots 0 and 16, which are the first pair of the first piece.
std::pair<double, double> pair_from(uint32_t high, uint32_t low, uint32_t angle) {
  std::vector<Row> uniform(kRowsOfGaussianNoise);
  uniform[0].limbs[0] = high;
  uniform[1].limbs[0] = low;
  uniform[2].limbs[0] = angle;
  PerLane<float> values;
  make_gaussian_samples(uniform, 1, values);
  return {values[0], values[1]};
}

}  // namespace

TEST_CASE("the noise is Gaussian, and the two samples of a pair are independent") {
  constexpr size_t kLength = 8192;
  const Reception got = receive(GaussianNoise(2, std::nullopt), kLength);  // sigma is 1/2
  std::array<size_t, 40> bins{};
  size_t both_large = 0;
  size_t wrong_signs = 0;
  for (size_t i = 0; i < kLength; ++i) {
    const auto noise = [&](size_t lane) { return 2 * (got.soft[i][lane] - (got.sent[i][lane] ? -1.0 : 1.0)); };
    for (size_t lane = 0; lane < kLanes; ++lane) {
      ++bins[static_cast<size_t>(std::clamp(4 * noise(lane) + 20, 0.0, 39.0))];
      both_large += lane % 2 == 0 && noise(lane) > 1 && noise(lane + 1) > 1 ? 1 : 0;
      wrong_signs += got.bits[i][lane] != std::signbit(got.soft[i][lane]) ? 1 : 0;
    }
  }
  for (size_t bin = 1; bin < 39; ++bin) {
    const double low = (static_cast<double>(bin) - 20) / 4;
    check_five_sigma(bins[bin], kLength * kLanes, tail(low) - tail(low + 0.25));
  }
  check_five_sigma(both_large, kLength * kLanes / 2, tail(1) * tail(1));
  CHECK(wrong_signs == 0);
}

TEST_CASE("uniform bits map to Box and Muller's radius and angle, out past nine sigma") {
  SplitMix random(1);
  for (int zeros = 0; zeros <= 62; ++zeros) {
    const uint64_t fraction = (random.next() >> 2 | uint64_t{1} << 61) >> zeros;
    const auto octant = static_cast<uint32_t>(random.below(1 << 24) | 1);
    const auto [x, y] = pair_from(fraction >> 31 << 1, fraction << 1, octant);
    const double radius = std::sqrt(-2 * std::log((static_cast<double>(fraction) + 0.5) * 0x1p-62));
    const double angle = octant * 0x1p-24 * std::numbers::pi / 4;
    CHECK_THAT(x, WithinAbs(radius * std::cos(angle), 3e-6));
    CHECK_THAT(y, WithinAbs(radius * std::sin(angle), 3e-6));
  }
  CHECK(pair_from(0, 0, 0).first > 9.3);
  CHECK_THAT(pair_from(UINT32_MAX, UINT32_MAX, 0).first, WithinAbs(0, 1e-3));
}

TEST_CASE("soft values are the same on every target, and quantised ones are their cells") {
  const GaussianNoise quantised(0.5, 3);  // sigma is 1, so a step is 1/2
  const GaussianNoise plain(0.5, std::nullopt);
  const Reception first = receive(plain, 64);
  on_every_target([&] {
    const Reception again = receive(plain, 64);
    const Reception coarse = receive(quantised, 64);
    CHECK(again.bits == first.bits);
    CHECK(coarse.bits == first.bits);
    for (size_t i = 0; i < 64; ++i) {
      REQUIRE(again.soft[i].slots == first.soft[i].slots);
      std::array<float, kLanes> levels = first.soft[i].slots;
      for (float& y : levels) y = std::copysign(2 * std::min(std::floor(2 * std::abs(y)), 3.0F) + 1, y);
      REQUIRE(coarse.soft[i].slots == levels);
    }
  });
}

TEST_CASE("Eb counts the code's rate, and one bit leaves a binary symmetric channel") {
  const Link link{{.q = 16, .n = 15, .k = 5}};
  const auto channel = parse_channel("awgn:ebn0_db=10,bits=1", link);
  CHECK_FALSE(channel->gives_soft_values());
  CHECK_THAT(std::get<IndependentHits>(channel->law()).p_error, WithinRel(tail(std::sqrt(20.0 / 3)), 1e-12));
  CHECK_THROWS_WITH(parse_channel("awgn:ebn0_db=1,esn0_db=1", link), mentions("esn0_db"));
  CHECK_THROWS_WITH(parse_channel("awgn:ebn0_db=1", {{.q = 3, .n = 4, .k = 2}}), mentions("qsc"));
  CHECK_THROWS_WITH(parse_channel(R"({"type": "cascade", "channels": [{"type": "awgn", "esn0_db": 1}]})", link),
                    mentions(R"("bits": 1)"));
}

}  // namespace fecsim
