#include "sim/engine/warnings.hpp"
#include "sim/theory/exact/exact_rates.hpp"
#include "sim/theory/exact/route.hpp"
#include "tests/support/simulation.hpp"
#include "tests/support/statistics.hpp"

namespace fecsim {
namespace {

constexpr const char* kBursty =
    R"({"type": "gilbert_elliott", "p_gb": 0.01, "p_bg": 0.1, "p_good": 0.001, "p_bad": 0.5})";

Theory exact_rates(const Plan& plan) {
  Theory theory(plan.curves.size());
  add_exact_rates(plan, theory);
  return theory;
}

double exact_rate(const char* name, std::string_view code, std::string_view channel) {
  const Theory theory = exact_rates(plan_of(code, channel, "", R"("method": "exact")"));
  REQUIRE(theory[0].find(name) != nullptr);
  return theory[0].find(name)->front();
}

void check_formulas(const char* code, std::string_view channels) {
  using namespace exact;
  const Plan plan = plan_of(fmt::format(R"({{{}, "decoder": ["bounded", "ml", "erasure", "detect"]}})", code), channels,
                            R"("max_words": 5000)");
  const RunState simulated = run_plan(plan, 1);
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    const Curve& curve = plan.curves[i];
    const Problem problem = problem_of(curve).value();
    const Formula brute_force = by_enumerating_all(problem)->prepare();
    for (size_t j = 0; j < curve.points.size(); ++j) {
      const NoiseLaw law = curve.points[j].channel->law();
      const RateValues expected = brute_force(law);
      CAPTURE(curve.label, curve.points[j].x);
      check_five_sigma(simulated[i][j].tally.word_errors.sum, 5000,
                       std::min(1.0, static_cast<double>(expected[kWordErrors])));
      for (const auto& route : routes_for(problem, law)) {
        const RateValues rates = route ? route->prepare()(law) : RateValues{};
        for (size_t rate = 0; route && rate < kRateCount; ++rate) {
          CAPTURE(rate, route->gives);
          if (route->gives[rate] && (rate != kBitErrors || problem.shape().counts_bits()))
            CHECK_THAT(static_cast<double>(rates[rate]), WithinAbs(static_cast<double>(expected[rate]), 1e-13));
        }
      }
    }
  }
}

}  // namespace

TEST_CASE("exact rates keep their digits down to 1e-300") {
  CHECK_THAT(exact_rate("wer_exact", R"({"type": "hadamard", "n": 16})", R"({"type": "bsc", "p": 0.05})"),
             WithinRel(1 - 0.992996, 1e-4));
  // At tiny p the lightest patterns that fail are all that matter.
  const char* hamming = R"({"type": "hamming", "r": 3, "decoder": ["bounded"]})";
  CHECK_THAT(exact_rate("wer_exact", hamming, R"({"type": "bsc", "p": 1e-150})"), WithinRel(21e-300, 1e-12));
  CHECK_THAT(exact_rate("ber_exact", hamming, R"({"type": "bsc", "p": 1e-150})"), WithinRel(9e-300, 1e-12));
  CHECK_THAT(
      exact_rate("uer_exact", R"({"type": "hamming", "r": 3, "decoder": "detect"})", R"({"type": "bsc", "p": 1e-100})"),
      WithinRel(7e-300, 1e-12));
  CHECK_THAT(exact_rate("wer_exact", R"({"type": "golay", "decoder": "erasure"})", R"({"type": "bec", "p": 1e-40})"),
             WithinRel(253e-280, 1e-12));
  CHECK_THAT(exact_rate("wer_exact", hamming,
                        R"({"type": "gilbert_elliott", "p_gb": 0.3, "p_bg": 0.1, "p_good": 1e-150, "p_bad": 1e-150})"),
             WithinRel(21e-300, 1e-12));
}

TEST_CASE("every formula agrees with sending every message and pattern through the decoder") {
  const char* code =
      GENERATE(R"("type": "hamming", "r": 3)", R"("type": "hamming", "r": 4, "k": 6)", R"("type": "hadamard", "n": 8)",
               R"("type": "repetition", "n": 6)", R"("type": "parity", "k": 4)", R"("type": "uncoded", "k": 3)",
               R"("type": "linear", "generator": ["110100011", "011010110"])");
  check_formulas(code, fmt::format(R"({{"type": "bsc", "p": [0.1, 0.8, 1]}}, {{"type": "bec", "p": [0.3, 1]}}, {},
                                      {{"type": "burst", "length": 3, "p": 0.6, "erase": [false, true]}})",
                                   kBursty));
}

TEST_CASE("so do the formulas for larger alphabets") {
  const char* code = GENERATE(R"("type": "hamming", "r": 2, "q": 3)", R"("type": "hamming", "r": 2, "k": 2, "q": 4)",
                              R"("type": "parity", "k": 2, "q": 4)", R"("type": "repetition", "n": 4, "q": 5)",
                              R"("type": "hamming", "r": 3)");
  check_formulas(
      code,
      R"({"type": "qsc", "p": [0.1, 1]}, {"type": "qec", "p": 0.3}, {"type": "error_erasure", "p_error": 0.1, "p_erasure": 0.2},
                          {"type": "fixed_weight", "errors": [0, 1, 2, 3]}, {"type": "fixed_weight", "erasures": [1, 3]})");
  check_formulas(
      R"("type": "hamming", "r": 2, "k": 2, "q": 4)",
      fmt::format(R"({{"type": "bsc", "p": 0.1}}, {{"type": "bec", "p": 0.1}}, {{"type": "burst", "length": 4}}, {})",
                  kBursty));
}

TEST_CASE("simulation agrees with the exact rates, and a wrong count is warned of") {
  const Plan plan = plan_of(
      R"({"type": "hamming", "r": [3, 5], "decoder": ["bounded", "ml", "erasure", "detect"]},
                               {"type": "hadamard", "n": 16, "decoder": ["bounded", "ml"]})",
      fmt::format(R"({{"type": "bsc", "p": 0.06}}, {{"type": "bec", "p": 0.3}}, {}, {{"type": "burst", "length": 6}})",
                  kBursty),
      R"("max_words": 300000)");
  const Theory theory = exact_rates(plan);
  RunState state = run_plan(plan, 2);
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    CAPTURE(plan.curves[i].label);
    REQUIRE(theory[i].find("wer_exact") != nullptr);
    check_five_sigma(state[i][0].tally.word_errors.sum, 300000, theory[i].find("wer_exact")->front());
  }
  CHECK(disagreements(plan, theory, state).empty());
  state[0][0].tally.word_errors += Count{1500, 1500};
  CHECK_THAT(disagreements(plan, theory, state).at(0), mentions("five sigma"));
}

TEST_CASE("a stop rule that the exact rate puts out of reach is warned of") {
  const auto warnings = [](const char* p, const char* stop) {
    const Plan plan = plan_of(R"({"type": "golay"})", fmt::format(R"({{"type": "bsc", "p": {}}})", p), stop);
    return unreachable_stop_rules(plan, exact_rates(plan));
  };
  CHECK_THAT(warnings("[0.1, 1e-6, 1e-7]", R"("word_errors": 100)").at(0), mentions("p = 1e-06") && mentions("1 more"));
  CHECK(warnings("1e-3", R"("word_errors": 100, "max_words": 1e6)").size() == 1);
  CHECK(warnings("[0, 0.01]", R"("word_errors": 100)").empty());
  CHECK(warnings("1e-9", R"("max_words": 1e6)").empty());
  CHECK(warnings("[0.1, 0.01, 1e-9]", R"("word_errors": 100, "until_wer": 1e-3)").empty());
}

TEST_CASE("the exact method is refused with the reason where there is none") {
  CHECK_THROWS_WITH(
      exact_rate("wer_exact", R"({"type": "hadamard", "n": 64, "decoder": "ml"})", R"({"type": "bsc", "p": 0.1})"),
      mentions("too many cosets"));
  CHECK_THROWS_WITH(exact_rate("wer_exact", R"({"type": "hadamard", "n": 32, "decoder": "ml"})", kBursty),
                    mentions("with memory"));
}

}  // namespace fecsim
