#include "tests/bench/ldpc.hpp"

#include <fmt/core.h>

#include <cmath>

#include "channels/awgn.hpp"
#include "codes/core/scratch.hpp"
#include "codes/families/rate_matched_code.hpp"
#include "sim/engine/run.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/bench/program.hpp"

namespace fecsim::bench {
namespace {

constexpr const char* kMinSum = R"({"type": "min_sum", "iterations": 20})";
constexpr const char* kSumProduct = R"({"type": "sum_product", "iterations": 20})";

Work ldpc_work(const std::string& code, const char* decoder, double ebn0_db) {
  return {fmt::format(R"({{{}, "decoder": {}}})", code, decoder),
          fmt::format(R"({{"type": "awgn", "ebn0_db": {}}})", ebn0_db)};
}

double figure_after(const std::string& output, const std::string& name) {
  const size_t at = output.find(name);
  if (at == std::string::npos) throw std::runtime_error("the yardstick printed no \"" + name + "\"");
  return std::stod(output.substr(at + name.size()));
}

// It times itself, so its words are those that it would have sent in the time that it took from outside.
Chain yardstick_chain(const std::string& program, const LdpcWork& work) {
  return [=](double seconds, uint32_t) {
    const auto start = Clock::now();
    const std::string output = output_of(
        {program, work.alist, std::to_string(work.ebn0_db), std::to_string(work.iterations), std::to_string(seconds)});
    const double words = figure_after(output, " words/s=") * seconds_since(start);
    return Sample{static_cast<uint64_t>(words), static_cast<uint64_t>(words * figure_after(output, " wer="))};
  };
}

// Turns are long enough for some words to fail.
Chain with_long_turns(const Chain& chain) {
  return [=](double seconds, uint32_t seed) { return chain(4 * seconds, seed); };
}

}  // namespace

std::vector<Race> ldpc_races(const Peers& peers) {
  if (peers.alist.empty()) return {};
  const std::string code = fmt::format(R"("type": "ldpc", "parity_check": {:?})", peers.alist);
  const Shape shape = parse_code("{" + code + "}")->shape();
  const LdpcWork work{.alist = peers.alist, .n = shape.n, .k = shape.k, .ebn0_db = 2.5, .iterations = 20};
  const std::string name = fmt::format("LDPC ({},{}), min-sum, 2.5 dB", shape.n, shape.k);
  const Contender ours{"fecsim", with_long_turns(fecsim_chain(ldpc_work(code, kMinSum, work.ebn0_db), 1)), NAN};
  std::vector<Race> races;
  if (!peers.yardstick.empty())
    races.push_back({name, ours, {"yardstick", with_long_turns(yardstick_chain(peers.yardstick, work)), NAN}, 0.35});
  if (!peers.aff3ct.empty()) races.push_back({name, ours, {"AFF3CT", aff3ct_min_sum(peers.aff3ct, work), NAN}, 1});
  return races;
}

bool report_ldpc() {
  constexpr double kMostSeconds = 2;
  constexpr double kMostMegabytes = 300;
  fmt::print(
      "\n| code | Eb/N0 | decoder | set-up, s | peak MB | words/s | iterations | ns an edge and iteration | goal |\n");
  fmt::print("| --- | ---: | --- | ---: | ---: | ---: | ---: | ---: | --- |\n");
  struct Case {
    const char* name;
    const char* code;
    double ebn0_db;
    size_t words;
  };
  bool passed = true;
  for (const auto& [name, code, ebn0_db, words] :
       {Case{"Wi-Fi (648,540)", R"("type": "ldpc_wifi", "n": 648, "rate": "5/6")", 4, 400000},
        Case{"5G (2048,1024)", R"("type": "ldpc_5g", "n": 2048, "k": 1024)", 2, 60000},
        Case{"(3,6), n = 1008", R"("type": "ldpc_random", "n": 1008)", 2.5, 200000},
        Case{"(3,6), n = 8064", R"("type": "ldpc_random", "n": 8064)", 2, 16384},
        Case{"(3,6), n = 64800", R"("type": "ldpc_random", "n": 64800)", 2, 1024},
        Case{"DVB-S2 (64800,32400)", R"("type": "ldpc_dvbs2", "n": 64800, "rate": "1/2")", 1.8, 1024}}) {
    for (const char* decoder : {kMinSum, kSumProduct}) {
      std::fflush(stdout);
      const Work work = ldpc_work(code, decoder, ebn0_db);
      const auto start = Clock::now();
      const Plan plan = parse_experiment(work.experiment(fmt::format(R"("max_words": {})", words)));
      const double set_up = seconds_since(start);
      PointState point = run_plan(plan, 1).front().front();
      const double speed = static_cast<double>(point.tally.trials) / point.seconds;
      const double iterations = point.counters.named("iterations").mean();
      const std::optional<TannerGraph> graph = tanner_graph_of(*plan.curves[0].codec.code);
      const double edges = graph ? static_cast<double>(graph->checks.ones()) : NAN;
      const double peak = footprint_of(work.experiment(R"("max_words": 512)"), 1).megabytes;
      const bool met = set_up < kMostSeconds && peak < kMostMegabytes;
      fmt::print("| {} | {} | {} | {:.3f} | {:.0f} | {:.3g} | {:.1f} | {:.2f} | {} s, {} MB: {} |\n", name, ebn0_db,
                 plan.curves[0].codec.decoder_name, set_up, peak, speed, iterations, 1e9 / (speed * iterations * edges),
                 kMostSeconds, kMostMegabytes, met ? "met" : "MISSED");
      passed &= met;
    }
  }
  return passed;
}

bool report_noise() {
  constexpr size_t kLength = 64;
  Scratch scratch;
  const Batch words{.bits = scratch.zero_rows(kLength), .soft = scratch.array<PerLane<float>>(kLength)};
  const GaussianChannel channel(1, std::nullopt, kLength);
  RandomStream random({});
  double samples = 0;
  const auto start = Clock::now();
  while (seconds_since(start) < 1) {
    channel.transmit(words, random);
    samples += kLength * kLanes;
  }
  fmt::print("\nGaussian noise takes {:.2f} ns a sample.\n", 1e9 * seconds_since(start) / samples);
  return true;
}

}  // namespace fecsim::bench
