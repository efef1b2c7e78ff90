// What a detector and a pass cost, in iterations of sum-product on the same word.
#include "codes/core/scratch.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/link/chain.hpp"
#include "tests/bench/sections.hpp"

namespace fecsim::bench {
namespace {

constexpr const char* kWifiCode = R"("type": "ldpc_wifi", "n": 648, "rate": "1/2")";
// Every state leads to every other.
constexpr const char* kDenseChain =
    R"({"type": "markov", "p": [0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5], "transitions": [
    [0.3, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1],
    [0.1, 0.3, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1],
    [0.1, 0.1, 0.3, 0.1, 0.1, 0.1, 0.1, 0.1],
    [0.1, 0.1, 0.1, 0.3, 0.1, 0.1, 0.1, 0.1],
    [0.1, 0.1, 0.1, 0.1, 0.3, 0.1, 0.1, 0.1],
    [0.1, 0.1, 0.1, 0.1, 0.1, 0.3, 0.1, 0.1],
    [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.3, 0.1],
    [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.3]]})";

// On noise that no word survives, so that every lane does all the work.
double seconds_a_batch(const std::string& channel, size_t iterations, size_t passes, bool only_detects = false) {
  const Plan plan = parse_experiment(fmt::format(
      R"({{"codes": [{{{}, "decoder": {{"type": "sum_product", "iterations": {}}}, "passes": {}}}], "channels": [{}]}})",
      kWifiCode, iterations, passes, channel));
  const Curve& curve = plan.curves[0];
  Scratch scratch;
  const fecsim::Chain chain(curve.codec, curve.points[0], 0, scratch);
  chain.send(0);
  const Observation observation{scratch.copy_of(chain.words.bits), chain.samples()};
  const SoftValues priors = scratch.array<PerLane<float>>(chain.words.soft.size());
  std::ranges::copy(chain.words.soft, priors.begin());
  double least = INFINITY;
  for (const auto begun = Clock::now(); seconds_since(begun) < 0.3;) {
    chain.send(0);
    const auto start = Clock::now();
    only_detects ? chain.detect(observation, priors, Row::filled(true)) : chain.decode(Row::filled(true));
    least = std::min(least, seconds_since(start));
  }
  return least;
}

}  // namespace

void add_receivers(Table& table) {
  const char* plain = R"({"type": "awgn", "ebn0_db": -2})";
  const auto add = [&](const std::string& name, double most, const std::function<double()>& seconds) {
    if (!table.wants(name)) return;
    const double iteration = (seconds_a_batch(plain, 30, 1) - seconds_a_batch(plain, 10, 1)) / 20;
    const double own = seconds();
    table.add({name,
               fmt::format("{:.2f} ns a bit", 1e9 * own / (648 * kLanes)),
               "an iteration of sum_product",
               own / iteration,
               {.most = most}});
  };
  for (const auto& [name, channel] : std::initializer_list<std::pair<const char*, const char*>>{
           {"gilbert_elliott, 2 states",
            R"({"type": "gilbert_elliott", "p_gb": 0.1, "p_bg": 0.1, "p_good": 0.1, "p_bad": 0.5})"},
           {"dfe, 6 states", R"({"type": "dfe", "p": 0.2, "propagation": 0.5})"},
           {"markov, 8 states", kDenseChain},
           {"isi, 2 states", R"({"type": "isi", "taps": [1, -1], "ebn0_db": -2})"},
           {"isi, 4 states", R"({"type": "isi", "taps": [0.407, 0.815, 0.407], "ebn0_db": -2})"},
           {"isi, 8 states", R"({"type": "isi", "taps": [0.8, 0.5, -0.3, 0.1], "ebn0_db": -2})"},
           {"16qam", R"({"type": "awgn", "modulation": "16qam", "ebn0_db": -2})"}})
    add(fmt::format("Detector: {}", name), 5, [&, text = channel] { return seconds_a_batch(text, 1, 2, true); });
  add("Detector: none, a further pass of one iteration", INFINITY,
      [&] { return (seconds_a_batch(plain, 1, 12) - seconds_a_batch(plain, 1, 2)) / 10; });
}

}  // namespace fecsim::bench
