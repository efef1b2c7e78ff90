// Work beside the headline cases, each raced against the case that it should not be much slower than.
#include "codes/algebra/linear_code.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/theory/exact/exact_rates.hpp"
#include "tests/bench/sections.hpp"

namespace fecsim::bench {
namespace {

Contender checked(const Work& work) {
  const Plan plan = parse_experiment(work.experiment(""));
  Theory theory(1);
  add_exact_rates(plan, theory);
  const auto* exact = theory[0].find("wer_exact");
  return {fecsim_chain(work), exact == nullptr ? NAN : exact->front()};
}

void add_cliff(Table& table, const std::string& name, const Work& work, const char* base_name, const Work& base,
               double goal) {
  if (table.wants("Cliff: " + name))
    race(table, "Cliff: " + name, checked(work), {{base_name, checked(base), goal, false}});
}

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

void add_cliffs(Table& table) {
  struct Case {
    const char* name;
    const char* code;
    double p;
  };
  for (const auto& [name, code, p] : {Case{"Hamming [7,4]", kHamming, 0.05},
                                      {"Golay [24,12]", kGolay, 0.001},
                                      {"BCH(255,131)", kBch255, 0.04},
                                      {"RS(255,223)", kRs255, 0.005}}) {
    const Work plain = on_channel(code, "bsc", p);
    add_cliff(table, fmt::format("{} erased, p = {}", name, p), on_channel(code, "bec", p), "the BSC", plain, 1.0 / 3);
    add_cliff(table, fmt::format("{} in bursts", name), {code, bursts(p)}, "the BSC", plain, 1.0 / 3);
  }
  for (const auto& [name, code, p] :
       {Case{"ternary Golay", R"({"type": "golay", "q": 3})", 0.1},
        {"Hamming [21,18] over GF(4)", R"({"type": "hamming", "r": 3, "q": 4})", 0.02},
        {"Golay [24,12], table ml", R"({"type": "golay", "extended": true, "decoder": "ml"})", 0.1}}) {
    add_cliff(table, fmt::format("{}, erased, p = {}", name, p), on_channel(code, "qec", p), "errors",
              on_channel(code, "qsc", p), 0.1);
  }
  for (const auto& [name, code, p] : {Case{"[24,12]", kGolay, 0.05},
                                      {"[255,239]", R"({"type": "bch", "n": 255, "t": 2})", 0.005},
                                      {"[1023,1013]", R"({"type": "hamming", "r": 10})", 0.0005}}) {
    add_cliff(table, fmt::format("own matrix {}, p = {}", name, p), on_channel(as_matrix(code), "bsc", p), "built in",
              on_channel(code, "bsc", p), 0.1);
  }
  add_cliff(table, "RS(255,223) over GF(257), p = 0.04",
            on_channel(R"({"type": "reed_solomon", "q": 257, "n": 255, "k": 223})", "qsc", 0.04), "GF(256)",
            on_channel(kRs255, "qsc", 0.04), 0.1);
}

}  // namespace fecsim::bench
