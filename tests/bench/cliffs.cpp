// Work beside the headline cases, each raced against the case that it should not be much slower than.
#include <fmt/format.h>

#include "codes/algebra/linear_code.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/theory/exact/exact_rates.hpp"
#include "tests/bench/cases.hpp"

namespace fecsim::bench {
namespace {

Contender checked(const std::string& name, const Work& work) {
  const Plan plan = parse_experiment(work.experiment(""));
  Theory theory(1);
  add_exact_rates(plan, theory);
  return {name, fecsim_chain(work, 1), theory[0].find("wer_exact")->front()};
}

std::string channel(const char* type, double p) { return fmt::format(R"({{"type": "{}", "p": {}}})", type, p); }

std::string bursts(double p) {
  return fmt::format(R"({{"type": "gilbert_elliott", "mean_p": {}, "mean_burst": 10, "p_good": {}, "p_bad": 0.5}})", p,
                     p / 10);
}

// The same code, as a user would bring it.
std::string as_matrix(const std::string& code) {
  const Matrix checks = as_linear(*parse_code(code))->form().check_matrix();
  std::string rows;
  for (size_t i = 0; i < checks.rows(); ++i) {
    rows += i == 0 ? "\"" : "\", \"";
    for (const Symbol bit : checks[i]) rows += bit == 0 ? '0' : '1';
  }
  return fmt::format(R"({{"type": "linear", "parity_check": [{}"]}})", rows);
}

}  // namespace

std::vector<Race> cliffs() {
  struct Case {
    const char* name;
    const char* code;
    double p;
  };
  const char* golay = R"({"type": "golay", "extended": true})";
  const char* bytes = R"({"type": "reed_solomon", "q": 256, "n": 255, "k": 223})";
  std::vector<Race> races;
  for (const auto& [name, code, p] :
       {Case{"Hamming [7,4]", R"({"type": "hamming", "r": 3})", 0.05},
        Case{"Hamming [7,4]", R"({"type": "hamming", "r": 3})", 0.001}, Case{"Golay [24,12]", golay, 0.05},
        Case{"Golay [24,12]", golay, 0.001}, Case{"BCH(255,131)", R"({"type": "bch", "n": 255, "t": 18})", 0.04},
        Case{"RS(255,223)", bytes, 0.005}}) {
    const Contender plain = checked("BSC", {code, channel("bsc", p)});
    races.push_back(
        {fmt::format("Cliff: {} erased, p = {}", name, p), checked("BEC", {code, channel("bec", p)}), plain, 1.0 / 3});
    races.push_back({fmt::format("Cliff: {} in bursts, p = {}", name, p), checked("Gilbert-Elliott", {code, bursts(p)}),
                     plain, 1.0 / 3});
  }
  for (const auto& [name, code, p] :
       {Case{"[24,12]", golay, 0.05}, Case{"[255,239]", R"({"type": "bch", "n": 255, "t": 2})", 0.005},
        Case{"[1023,1013]", R"({"type": "hamming", "r": 10})", 0.0005}}) {
    races.push_back({fmt::format("Cliff: own matrix {}, p = {}", name, p),
                     checked("linear", {as_matrix(code), channel("bsc", p)}),
                     checked("built in", {code, channel("bsc", p)}), 0.1});
  }
  races.push_back(
      {"Cliff: RS(255,223) over a prime, p = 0.04",
       checked("GF(257)", {R"({"type": "reed_solomon", "q": 257, "n": 255, "k": 223})", channel("qsc", 0.04)}),
       checked("GF(256)", {bytes, channel("qsc", 0.04)}), 0.1});
  return races;
}

}  // namespace fecsim::bench
