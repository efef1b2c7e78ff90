// What each kind of soft channel costs for a bit.
#include "channels/llrs.hpp"
#include "codes/core/scratch.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/bench/sections.hpp"

namespace fecsim::bench {
namespace {

constexpr size_t kBitsOfAProbe = 192;

// For a decoder of LLRs.
double nanoseconds_a_bit(const std::string& text) {
  const Link link{parse_code(fmt::format("uncoded:k={}", kBitsOfAProbe))->shape()};
  const std::shared_ptr<const Channel> channel = parse_channel(text + ",ebn0_db=6", link);
  const Likelihoods likelihoods = *channel->likelihoods(link);
  Scratch scratch;
  const Batch words{.bits = scratch.rows(kBitsOfAProbe), .soft = scratch.array<PerLane<float>>(kBitsOfAProbe)};
  RandomStream random({});
  double bits = 0;
  const auto start = Clock::now();
  for (; seconds_since(start) < 0.05; bits += kBitsOfAProbe * kLanes) {
    random.fill(words.bits);
    channel->transmit_llrs(likelihoods, words, random, {});
  }
  return 1e9 * seconds_since(start) / bits;
}

}  // namespace

void add_noise(Table& table) {
  struct Case {
    const char* channel;
    const char* base;
    double most;
  };
  const char* bpsk = "awgn:modulation=bpsk";
  const char* qam = "awgn:modulation=16qam";
  for (const auto& [channel, base, most] : {Case{qam, bpsk, 2},
                                            {"awgn:modulation=16qam,demapper=max_log", bpsk, 2},
                                            {"awgn:modulation=8psk", bpsk, INFINITY},
                                            {"awgn:modulation=256qam", bpsk, INFINITY},
                                            {"fading:modulation=bpsk", bpsk, 4},
                                            {"fading:modulation=16qam", qam, 2},
                                            {"fading:modulation=16qam,k_factor=3", qam, 2}}) {
    const std::string name = fmt::format("Noise: {}", channel);
    if (!table.wants(name)) continue;
    std::vector<double> costs;
    std::vector<double> ratios;
    while (ratios.size() < 9) {
      costs.push_back(nanoseconds_a_bit(channel));
      ratios.push_back(costs.back() / nanoseconds_a_bit(base));
    }
    table.add({name, fmt::format("{:.2f} ns a bit", median(costs)), base, median(ratios), {.most = most}});
  }
}

}  // namespace fecsim::bench
