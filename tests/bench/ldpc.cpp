#include "tests/bench/ldpc.hpp"

#include <fmt/format.h>

#include <cmath>

#include "codes/core/scratch.hpp"
#include "codes/families/rate_matched_code.hpp"
#include "sim/engine/run.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/bench/program.hpp"

namespace fecsim::bench {
namespace {

constexpr const char* kMinSum = R"({"type": "min_sum", "iterations": 20})";
constexpr const char* kSumProduct = R"({"type": "sum_product", "iterations": 20})";

}  // namespace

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
      const Work work = on_awgn(code, decoder, ebn0_db);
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

}  // namespace fecsim::bench
