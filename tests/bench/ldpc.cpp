// What an edge of an LDPC code costs in other sizes and shapes, and what the long codes take to set up.
#include "codes/graph/thresholds.hpp"
#include "codes/positions/graph_behind.hpp"
#include "sim/engine/run.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/link/trials.hpp"
#include "tests/bench/program.hpp"
#include "tests/bench/sections.hpp"

namespace fecsim::bench {
namespace {

struct EdgeCase {
  std::string name;
  Work work;
  size_t words;

  Plan plan() const { return parse_experiment(work.experiment(fmt::format(R"("max_words": {})", words))); }
};

// Of the whole chain.
double nanoseconds_an_edge_and_iteration(const Plan& plan) {
  PointState point = run_plan(plan, 1).front().front();
  const std::optional<TannerGraph> graph = tanner_graph_of(*plan.curves[0].codec.code);
  const double edges = graph ? static_cast<double>(graph->checks.ones()) : NAN;
  const double iterations = static_cast<double>(point.tally.trials) * point.counters.named("iterations").mean();
  return 1e9 * point.seconds / (iterations * edges);
}

void add_edge_cost(Table& table, const EdgeCase& own, const EdgeCase& base, double most) {
  const std::string name = "Edges: " + own.name;
  if (!table.wants(name)) return;
  const Plan own_plan = own.plan();
  const Plan base_plan = base.plan();
  std::vector<double> costs;
  std::vector<double> ratios;
  while (ratios.size() < 5) {
    costs.push_back(nanoseconds_an_edge_and_iteration(own_plan));
    ratios.push_back(costs.back() / nanoseconds_an_edge_and_iteration(base_plan));
  }
  table.add(
      {name, fmt::format("{:.2f} ns an edge and iteration", median(costs)), base.name, median(ratios), {.most = most}});
}

void add_set_up(Table& table, const EdgeCase& code) {
  if (const std::string name = "Set-up: " + code.name; table.wants(name)) {
    const auto start = Clock::now();
    code.plan();
    table.add({name, "seconds", "", seconds_since(start), {.most = 2}});
  }
  if (const std::string name = "Memory: " + code.name; table.wants(name)) {
    table.add({name,
               "peak MB on one thread",
               "",
               footprint_of(code.work.experiment(R"("max_words": 512)"), 1).megabytes,
               {.most = 300}});
  }
}

// `chain_of(length)` is the code. Ten times the length should take ten times as long, and little more memory.
void add_long_chain(Table& table, const std::string& name, const auto& chain_of, size_t length) {
  if (!table.wants(name)) return;
  const auto footprint = [&](size_t of) { return footprint_of(chain_of(of).experiment(R"("max_words": 1)"), 1); };
  const auto seconds = [&](size_t of) {
    const Plan plan = parse_experiment(chain_of(of).experiment(R"("max_words": 1)"));
    const auto start = Clock::now();
    run_trials(plan.curves[0].codec, plan.curves[0].points[0], 1, 0, kLanes);
    return seconds_since(start);
  };
  const std::string usual = fmt::format("length {}", length);
  const double short_seconds = seconds(length);
  const double long_seconds = seconds(10 * length);
  table.add({name,
             fmt::format("{:.2f} s a batch", long_seconds),
             fmt::format("{}: {:.2f} s", usual, short_seconds),
             long_seconds / short_seconds,
             {.most = 13}});
  const double short_megabytes = footprint(length).megabytes;
  const double long_megabytes = footprint(10 * length).megabytes;
  table.add({"",
             fmt::format("{:.0f} MB", long_megabytes),
             fmt::format("{}: {:.0f} MB", usual, short_megabytes),
             long_megabytes / short_megabytes,
             {.most = 2}});
}

void add_windows(Table& table) {
  const auto coupled = [](size_t length) {
    return on_awgn(fmt::format(R"("type": "ldpc_protograph", "protograph": [[1, 1], [1, 1], [1, 1]], "memory": 2,
                                  "length": {}, "lifting": 500)",
                               length),
                   R"({"type": "min_sum", "window": 12})", 2);
  };
  const auto staircase = [](size_t blocks) {
    return on_channel(fmt::format(R"({{"type": "staircase", "blocks": {},
                                       "code": {{"type": "extend", "code": "bch:n=255,t=2"}}}})",
                                  blocks),
                      "bsc", 0.01);
  };
  add_long_chain(table, "Window: coupled (3,6), length 300", coupled, 30);
  add_long_chain(table, "Window: staircase, 500 blocks", staircase, 50);
}

std::string regular_chain(size_t length, size_t lifting) {
  return fmt::format("ldpc_protograph:protograph=[[1,1],[1,1],[1,1]],memory=2,length={},lifting={}", length, lifting);
}

double seconds_to_make(const std::string& code) {
  const auto start = Clock::now();
  parse_code(code);
  return seconds_since(start);
}

void add_protographs(Table& table) {
  if (const std::string name = "Protograph: AR4JA lifted to n = 10000 at girth 8"; table.wants(name)) {
    const double seconds = seconds_to_make(
        "ldpc_protograph:protograph=[[1,2,0,0,0],[0,3,1,1,1],[0,1,2,2,1]],punctured=[1],lifting=2500,girth=8");
    table.add({name, "seconds", "", seconds, {.most = 10}});
  }
  if (const std::string name = "Protograph: set-up of a (3,6) chain of 300, lifted by 500"; table.wants(name)) {
    const double few = seconds_to_make(regular_chain(30, 500));
    const double many = seconds_to_make(regular_chain(300, 500));
    table.add({name, fmt::format("{:.2f} s", many), fmt::format("of 30: {:.2f} s", few), many / few, {.most = 15}});
  }
  struct ChainThreshold {
    const char* channel;
    Noise noise;
    double seconds;
  };
  for (const auto& [channel, noise, most] :
       {ChainThreshold{"BEC", Noise::erasures, 2}, {"BSC", Noise::flips, 60}, {"AWGN", Noise::gaussian, 60}}) {
    const std::string name = fmt::format("Protograph: threshold of a (3,6) chain of 50, {}", channel);
    if (!table.wants(name)) continue;
    const std::optional<TannerGraph> graph = tanner_graph_of(*parse_code(regular_chain(50, 100)));
    const auto start = Clock::now();
    Budget budget = Budget::unlimited();
    const double found = graph ? threshold_of(ensemble_of(*graph), noise, budget).noise.value_or(NAN) : NAN;
    table.add({name, fmt::format("seconds, to find {:.4f}", found), "", seconds_since(start), {.most = most}});
  }
}

}  // namespace

void add_ldpc(Table& table) {
  const EdgeCase regular{"(3,6), n = 1008", on_awgn(kRegular, kMinSum, 2), 30000};
  const EdgeCase long_regular{"(3,6), n = 64800", on_awgn(R"("type": "ldpc_random", "n": 64800)", kMinSum, 2), 512};
  const EdgeCase long_dvb{"DVB-S2 (64800,32400)",
                          on_awgn(R"("type": "ldpc_dvbs2", "n": 64800, "rate": "1/2")", kMinSum, 1.8), 512};
  const EdgeCase irregular{
      "random irregular, n = 1944",
      on_awgn(R"("type": "ldpc_random", "n": 1944, "lambda": [0, 0.26, 0.24, 0, 0, 0.1, 0, 0, 0, 0, 0, 0.4],
                 "rho": [0, 0, 0, 0, 0.05, 0.1, 0.2, 0.3, 0.2, 0.1, 0, 0.05])",
              kMinSum, 2),
      15000};
  const EdgeCase built_in{"Wi-Fi (1944,972)", on_awgn(R"("type": "ldpc_wifi", "n": 1944, "rate": "1/2")", kMinSum, 2),
                          15000};
  add_edge_cost(table, irregular, built_in, 1.5);
  add_edge_cost(table, {"5G (2048,1024)", on_awgn(R"("type": "ldpc_5g", "n": 2048, "k": 1024)", kMinSum, 2), 15000},
                built_in, 1.5);
  for (const EdgeCase& code : {long_regular, long_dvb}) add_edge_cost(table, code, regular, 3);
  for (const EdgeCase& code : {long_regular, long_dvb}) add_set_up(table, code);
  add_windows(table);
  add_protographs(table);
}

}  // namespace fecsim::bench
