#include "tests/bench/cases.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "codes/core/kernels/targets.hpp"

namespace fecsim::bench {
namespace {

constexpr double kP = 0.05;

Work on_bsc(const std::string& code, double p) { return {code, fmt::format(R"({{"type": "bsc", "p": {}}})", p)}; }

Work hamming() { return on_bsc(R"({"type": "hamming", "r": 3})", kP); }
Work hadamard() { return on_bsc(R"({"type": "hadamard", "n": 16})", kP); }
Work golay() { return on_bsc(R"({"type": "golay", "extended": true})", kP); }

Work interleaved(const Work& plain, int depth) {
  return {fmt::format(R"({{"type": "interleave", "code": {}, "depth": {}}})", plain.code, depth), plain.channel};
}

Work bch(int n, int t, double p) { return on_bsc(fmt::format(R"({{"type": "bch", "n": {}, "t": {}}})", n, t), p); }

Work reed_solomon(const ReedSolomon& code, double p) {
  return on_bsc(fmt::format(R"({{"type": "reed_solomon", "q": {}, "n": {}, "k": {}}})", 1 << code.m, code.n, code.k),
                p);
}

constexpr ReedSolomon kBytes{.m = 8, .field_poly = 0x11D, .n = 255, .k = 223};
constexpr ReedSolomon kEthernet{.m = 10, .field_poly = 0x409, .n = 544, .k = 514};

// The probability of exactly so many errors among n symbols.
double exactly(int errors, int n, double p) {
  const double log_ways = std::lgamma(n + 1) - std::lgamma(errors + 1) - std::lgamma(n - errors + 1);
  return std::exp(log_ways + errors * std::log(p) + (n - errors) * std::log1p(-p));
}

double more_than(int t, int n, double p) {
  double sum = 0;
  for (int errors = t + 1; errors <= n; ++errors) sum += exactly(errors, n, p);
  return sum;
}

double error_rate(const ReedSolomon& code, double p) {
  return more_than((code.n - code.k) / 2, code.n, 1 - std::pow(1 - p, code.m));
}

Work soft_mariner(double ebn0_db) { return on_awgn(R"("type": "hadamard", "n": 32)", R"("ml")", ebn0_db); }

// The sent word wins if its correlation x is positive, and larger in size than n - 1 others of pure noise.
double biorthogonal_error_rate(int n, double ebn0_db) {
  constexpr double kStep = 1e-3;
  const double mean = std::sqrt(2 * std::log2(2 * n) * std::pow(10, ebn0_db / 10));
  double right = 0;
  for (int i = 0; i * kStep < mean + 10; ++i) {
    const double x = i * kStep;
    right += std::exp(-(x - mean) * (x - mean) / 2) * std::pow(std::erf(x / std::numbers::sqrt2), n - 1);
  }
  return 1 - right * kStep / std::sqrt(2 * std::numbers::pi);
}

Contender libfec(const ReedSolomon& code, double p) {
  return {fmt::format("libfec, RS({},{})", code.n, code.k), libfec_reed_solomon(code, p), error_rate(code, p)};
}

}  // namespace

std::vector<std::pair<std::string, Work>> headline_work() {
  return {{"Hamming [7,4]", hamming()},         {"Hadamard [16,5]", hadamard()},
          {"Golay [24,12]", golay()},           {"RS(255,223)", reed_solomon(kBytes, 0.005)},
          {"BCH(255,131)", bch(255, 18, 0.04)}, {"RS(544,514)", reed_solomon(kEthernet, 0.002)}};
}

std::vector<Race> races(const std::string& aff3ct) {
  const double scale = vector_target() == "avx512" ? 1 : 0.25;
  const double hamming_rate = more_than(1, 7, kP);
  const double golay_rate = more_than(3, 24, kP);
  // At four errors IT++ gives up and delivers the message bits as received, which are right if all four hit check
  // bits. The same luck at six errors and more is worth under 6e-6, a small part of one sigma.
  const double golay_message_rate = golay_rate - exactly(0, 12, kP) * exactly(4, 12, kP);
  std::vector<Race> all{
      {.name = "Hamming [7,4], p = 0.05",
       .ours = {"fecsim", fecsim_chain(hamming(), 1), hamming_rate},
       .rival = {"IT++", itpp_hamming(3, kP), hamming_rate},
       .goal = 150 * scale},
      {.name = "Hadamard [16,5], p = 0.05",
       .ours = {"fecsim", fecsim_chain(hadamard(), 1), more_than(3, 16, kP)},
       .rival = {"IT++, Hamming [7,4]", itpp_hamming(3, kP), hamming_rate},
       .goal = 60 * scale},
      {.name = "Golay [24,12], p = 0.05",
       .ours = {"fecsim", fecsim_chain(golay(), 1), golay_rate},
       .rival = {"IT++", itpp_extended_golay(kP), golay_message_rate},
       .goal = 150 * scale},
      {.name = "RS(255,223), p = 0.005",
       .ours = {"fecsim", fecsim_chain(reed_solomon(kBytes, 0.005), 1), error_rate(kBytes, 0.005)},
       .rival = libfec(kBytes, 0.005),
       .goal = 70 * scale},
      {.name = "BCH(255,131), p = 0.04",
       .ours = {"fecsim", fecsim_chain(bch(255, 18, 0.04), 1), more_than(18, 255, 0.04)},
       .rival = libfec(kBytes, 0.005),
       .goal = 110 * scale},
      {.name = "RS(544,514), p = 0.002",
       .ours = {"fecsim", fecsim_chain(reed_solomon(kEthernet, 0.002), 1), error_rate(kEthernet, 0.002)},
       .rival = libfec(kEthernet, 0.002),
       .goal = 15 * scale},
      {.name = "Interleaving, Golay [24,12]",
       .ours = {"depth 16", fecsim_chain(interleaved(golay(), 16), 1), golay_rate},
       .rival = {"plain", fecsim_chain(golay(), 1), golay_rate},
       .goal = 0.7},
      {.name = "Soft ml [32,6,16], 3 dB",
       .ours = {"fecsim", fecsim_chain(soft_mariner(3), 1), biorthogonal_error_rate(32, 3)},
       .rival = {"IT++, hard Hamming [7,4]", itpp_hamming(3, kP), hamming_rate},
       .goal = 1},
  };
  if (aff3ct.empty()) return all;
  // More than 18 errors that all miss the message are too rare to tell its rate from the word's.
  all.push_back({.name = "BCH(255,131), p = 0.04",
                 .ours = {"fecsim", fecsim_chain(bch(255, 18, 0.04), 1), more_than(18, 255, 0.04)},
                 .rival = {"AFF3CT", aff3ct_bch(aff3ct, 255, 131, 18, 0.04), more_than(18, 255, 0.04)},
                 .goal = 40 * scale});
  return all;
}

// At this p C1 flags about a tenth of its words, so both layers are kept busy.
std::vector<PaceCase> pace_cases() {
  return {{.name = "CIRC, p = 0.002",
           .work = on_bsc(R"({"type": "circ", "frames": 128})", 0.002),
           .real_time = 7350,
           .goal = 200}};
}

std::vector<MemoryCase> memory_cases() {
  return {
      {.name = "Memory, Hamming [7,4]", .work = hamming(), .words = 50'000'000, .goal_megabytes = 64},
      {.name = "Memory, Hamming [7,4]", .work = hamming(), .words = 5'000'000'000, .goal_megabytes = 64},
      {.name = "Memory, RS(544,514)", .work = reed_solomon(kEthernet, 0.002), .words = 500'000, .goal_megabytes = 256},
      {.name = "Memory, BCH(16383,14983)", .work = bch(16383, 100, 0.005), .words = 5'000, .goal_megabytes = 256},
  };
}

}  // namespace fecsim::bench
