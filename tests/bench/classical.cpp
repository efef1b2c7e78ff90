// The classical codes beside their peers and their formulas, and where their time goes.
#include <fmt/ranges.h>

#include <numbers>
#include <numeric>

#include "tests/bench/sections.hpp"
#include "tests/bench/stages.hpp"

namespace fecsim::bench {
namespace {

constexpr double kP = 0.05;
constexpr const char* kHadamard = R"({"type": "hadamard", "n": 16})";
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

Contender on_bsc(const std::string& code, double p, double rate) {
  return {fecsim_chain(on_channel(code, "bsc", p)), rate};
}

Contender libfec(const ReedSolomon& code, double p) { return {libfec_reed_solomon(code, p), error_rate(code, p)}; }

void add_races(Table& table, const Peers& peers) {
  // Its generator has no seed, so its turns are not independent, and its rate is only shown.
  const auto loop = [&](const char* code, double p, double goal) {
    return Rival{"its own loop", {classical_chain(peers.loops, code, p), NAN}, goal_for(goal, 0)};
  };
  const Contender itpp{itpp_hamming(3, kP), more_than(1, 7, kP)};
  race(table, "Hamming [7,4], p = 0.05", on_bsc(kHamming, kP, itpp.expected_rate),
       {{"IT++", itpp, goal_for(250, 100)}, loop("hamming", kP, 0.7)});
  race(table, "Hadamard [16,5], p = 0.05", on_bsc(kHadamard, kP, more_than(3, 16, kP)),
       {{"IT++, Hamming [7,4]", itpp, goal_for(95, 42)}, loop("hadamard", kP, 0.7)});

  const Contender golay = on_bsc(kGolay, kP, more_than(3, 24, kP));
  // At four errors IT++ gives up and delivers the message bits as received, which are right if all four hit check
  // bits. The same luck at six errors and more is worth under 6e-6, a small part of one sigma.
  const double golay_message_rate = golay.expected_rate - exactly(0, 12, kP) * exactly(4, 12, kP);
  race(table, "Golay [24,12], p = 0.05", golay,
       {{"IT++", {itpp_extended_golay(kP), golay_message_rate}, goal_for(330, 130)}});
  race(table, "RS(255,223), p = 0.005", on_bsc(kRs255, 0.005, error_rate(kBytes, 0.005)),
       {{"libfec", libfec(kBytes, 0.005), goal_for(125, 48)}, loop("rs", 0.005, 0.9)});
  race(table, "RS(544,514), p = 0.002", on_bsc(kRs544, 0.002, error_rate(kEthernet, 0.002)),
       {{"libfec", libfec(kEthernet, 0.002), goal_for(15, 3.75)}});

  // More than 18 errors that all miss the message are too rare to tell its rate from the word's.
  const double bch_rate = more_than(18, 255, 0.04);
  race(table, "BCH(255,131), p = 0.04", on_bsc(kBch255, 0.04, bch_rate),
       {{"libfec, RS(255,223)", libfec(kBytes, 0.005), goal_for(110, 27.5)},
        {"AFF3CT", {aff3ct_bch(peers.aff3ct, 255, 131, 18, 0.04), bch_rate}, goal_for(40, 10)}});
  race(table, "Golay [24,12], interleaved to depth 16",
       on_bsc(fmt::format(R"({{"type": "interleave", "code": {}, "depth": 16}})", kGolay), kP, golay.expected_rate),
       {{"plain", golay, 0.7}});
  race(table, "Hadamard [32,6], soft ml, 3 dB",
       {fecsim_chain(on_awgn(R"("type": "hadamard", "n": 32)", R"("ml")", 3)), biorthogonal_error_rate(32, 3)},
       {{"IT++, hard Hamming [7,4]", itpp, 1}});
}

// At this p C1 flags about a tenth of its words, so both layers are kept busy.
void add_compact_disc(Table& table) {
  constexpr double kFramesOfADisc = 7350;
  const std::string name = "CIRC, p = 0.002";
  if (!table.wants(name)) return;
  const Sample sample = fecsim_chain(on_channel(R"({"type": "circ", "frames": 128})", "bsc", 0.002))(2, 1);
  const double speed = static_cast<double>(sample.words) / sample.seconds;
  table.add({name, fmt::format("{:.2e}/s", speed), "a playing disc", speed / kFramesOfADisc, {.least = 200}});
}

// Every word is as far as the radius allows, so none is settled by unique decoding.
void add_list_decoding(Table& table) {
  const std::string name = "RS(63,8), list, 36 errors in every word";
  if (!table.wants(name)) return;
  const Work work{R"({"type": "reed_solomon", "n": 63, "k": 8, "decoder": {"type": "list", "radius": 36}})",
                  R"({"type": "fixed_weight", "errors": 36})"};
  const Sample sample = fecsim_chain(work)(2, 1);
  table.add({name, "words a second", "", static_cast<double>(sample.words) / sample.seconds, {.least = 200}});
}

void add_stages(Table& table, const std::string& code_name, const char* code, double p) {
  const std::string name = "Stages: " + code_name;
  if (table.wants(name))
    table.add({name, fmt::format("{:.3g} ns", fmt::join(time_by_stage(on_channel(code, "bsc", p)), " + "))});
}

// The channel makes 0.6 t errors a word, so every locator has its full degree.
double picoseconds_for_each_of_n_t(int n) {
  constexpr int kT = 18;
  const auto times =
      time_by_stage(on_channel(fmt::format(R"({{"type": "bch", "n": {}, "t": {}}})", n, kT), "bsc", 0.6 * kT / n));
  return 1000 * std::accumulate(times.begin(), times.end(), 0.0) / (n * kT);
}

// The first length past a byte sets the scale.
void add_length(Table& table, int n) {
  const std::string name = fmt::format("Lengths: BCH, t = 18, n = {}", n);
  if (!table.wants(name)) return;
  const double own = picoseconds_for_each_of_n_t(n);
  const double scale = picoseconds_for_each_of_n_t(511);
  table.add({name,
             fmt::format("{:.0f} ps for each of n t", own),
             fmt::format("n = 511: {:.0f} ps", scale),
             own / scale,
             {.most = 1}});
}

}  // namespace

void add_classical(Table& table, const Peers& peers) {
  add_races(table, peers);
  add_compact_disc(table);
  add_list_decoding(table);
  add_stages(table, "Hamming [7,4]", kHamming, kP);
  add_stages(table, "Hadamard [16,5]", kHadamard, kP);
  add_stages(table, "Golay [24,12]", kGolay, kP);
  add_stages(table, "RS(255,223)", kRs255, 0.005);
  add_stages(table, "BCH(255,131)", kBch255, 0.04);
  for (const int n : {1023, 16383}) add_length(table, n);
}

}  // namespace fecsim::bench
