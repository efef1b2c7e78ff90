#include "tests/bench/cases.hpp"

#include <fmt/core.h>

#include <cmath>

namespace fecsim::bench {
namespace {

constexpr double kP = 0.05;

Work on_bsc(const std::string& code, double p) { return {code, fmt::format(R"({{"type": "bsc", "p": {}}})", p)}; }

Work hamming() { return on_bsc(R"({"type": "hamming", "r": 3})", kP); }
Work golay() { return on_bsc(R"({"type": "golay", "extended": true})", kP); }

// The probability of exactly so many errors among n symbols.
double exactly(int errors, int n, double p) {
  double ways = 1;
  for (int i = 0; i < errors; ++i) ways = ways * (n - i) / (i + 1);
  return ways * std::pow(p, errors) * std::pow(1 - p, n - errors);
}

double more_than(int t, int n, double p) {
  double sum = 0;
  for (int errors = t + 1; errors <= n; ++errors) sum += exactly(errors, n, p);
  return sum;
}

}  // namespace

std::vector<Race> races() {
  const double hamming_rate = more_than(1, 7, kP);
  const double golay_rate = more_than(3, 24, kP);
  // At four errors IT++ gives up and delivers the message bits as received, which are right if all four hit check
  // bits. The same luck at six errors and more is worth under 6e-6, a small part of one sigma.
  const double golay_message_rate = golay_rate - exactly(0, 12, kP) * exactly(4, 12, kP);
  return {
      {.name = "Hamming [7,4], p = 0.05",
       .ours = {"fecsim", fecsim_chain(hamming(), 1), hamming_rate},
       .rival = {"IT++", itpp_hamming(3, kP), hamming_rate},
       .goal = 50},
      {.name = "Golay [24,12], p = 0.05",
       .ours = {"fecsim", fecsim_chain(golay(), 1), golay_rate},
       .rival = {"IT++", itpp_extended_golay(kP), golay_message_rate},
       .goal = 50},
      {.name = "Threads, Golay [24,12]",
       .ours = {"two threads", fecsim_chain(golay(), 2), golay_rate},
       .rival = {"one thread", fecsim_chain(golay(), 1), golay_rate},
       .goal = 1.8},
  };
}

std::vector<MemoryCase> memory_cases() {
  return {
      {.name = "Memory, Hamming [7,4]", .work = hamming(), .words = 50'000'000, .goal_megabytes = 64},
      {.name = "Memory, Hamming [7,4]", .work = hamming(), .words = 5'000'000'000, .goal_megabytes = 64},
  };
}

}  // namespace fecsim::bench
