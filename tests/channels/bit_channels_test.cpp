#include "codes/core/scratch.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/statistics.hpp"

namespace fecsim {
namespace {

constexpr size_t kBitBatches = 400;

// How often each pattern of hits appears on the `count` bits from `first` on, when n ones are sent.
std::vector<size_t> hit_patterns(const std::string& text, size_t n, size_t first, size_t count) {
  const auto channel = parse_channel(text, {.shape = {.n = n, .k = n}});
  Scratch scratch;
  Batch words = scratch.batch(n, 1);
  if (channel->worst_damage().erasures > 0) words.erased = scratch.rows(n);
  std::vector<size_t> patterns(size_t{1} << count);
  for (size_t batch = 0; batch < kBitBatches; ++batch) {
    RandomStream random({.seed = 1, .batch = batch});
    std::ranges::fill(words.bits, Row::filled(true));
    std::ranges::fill(words.erased, Row{});
    channel->transmit(words, random);
    for (size_t i = 0; i < words.erased.size(); ++i) REQUIRE(words.erased[i] == ~words.bits[i]);
    const Batch window{.bits = words.bits.subspan(first, count), .width = count};
    for (size_t lane = 0; lane < kLanes; ++lane) ++patterns[patterns.size() - 1 - window.symbol(0, lane)];
  }
  return patterns;
}

}  // namespace

TEST_CASE("the erasure channel wipes what it erases") {
  check_five_sigma(hit_patterns("bec:p=0.3", 3, 0, 3)[0b101], kBitBatches * kLanes, 0.3 * 0.7 * 0.3);
}

TEST_CASE("Gilbert-Elliott patterns have the forward algorithm's probabilities, from the first bit on") {
  const auto [channel, enters] = GENERATE(
      table<std::string, double>({{"gilbert_elliott:p_gb=0.05,p_bg=0.2,p_good=0.01,p_bad=0.6", 0.05},
                                  {"gilbert_elliott:mean_burst=5,mean_p=0.128,p_good=0.01,p_bad=0.6,erase=true", 0.05},
                                  {"gilbert_elliott:p_gb=0.0015,p_bg=0.2,p_good=0.01,p_bad=0.6", 0.0015}}));
  const std::vector<size_t> patterns = hit_patterns(channel, 70, GENERATE(0, 62), 4);
  for (size_t pattern = 0; pattern < 16; ++pattern) {
    double bad = enters / (enters + 0.2);
    double good = 1 - bad;
    for (int bit = 3; bit >= 0; --bit) {
      const bool hit = (pattern >> bit & 1) != 0;
      good *= hit ? 0.01 : 0.99;
      bad *= hit ? 0.6 : 0.4;
      std::tie(good, bad) = std::pair((1 - enters) * good + 0.2 * bad, enters * good + 0.8 * bad);
    }
    check_five_sigma(patterns[pattern], kBitBatches * kLanes, good + bad);
  }
}

TEST_CASE("a burst lies wholly inside the trial, at a uniform place, and hits its bits independently") {
  const std::vector<size_t> patterns = hit_patterns("burst:length=3,p=0.7", 6, 0, 6);
  for (size_t pattern = 0; pattern < 64; ++pattern) {
    const int hits = std::popcount(pattern);
    double expected = 0;
    for (size_t start = 0; start < 4; ++start) {
      if ((pattern & ~(size_t{7} << start)) == 0) expected += std::pow(0.7, hits) * std::pow(0.3, 3 - hits) / 4;
    }
    check_five_sigma(patterns[pattern], kBitBatches * kLanes, expected);
  }
}

TEST_CASE("impossible channels are refused") {
  const Link link{.shape = {.n = 7, .k = 4}};
  CHECK_THROWS_WITH(parse_channel("burst:length=8", link), mentions("longest is 7"));
  CHECK_THROWS_WITH(parse_channel("gilbert_elliott:mean_burst=5,mean_p=0.6,p_good=0,p_bad=0.5", link),
                    mentions("out of reach"));
  CHECK_THROWS_WITH(parse_channel("gilbert_elliott:p_gb=0,p_bg=0,p_good=0,p_bad=0.5", link), mentions("stationary"));
  CHECK_THROWS_WITH(parse_channel("bsc:p=0.1", {.shape = {.q = 13, .n = 7, .k = 5}}), mentions("qsc"));
}

}  // namespace fecsim
