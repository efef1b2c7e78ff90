#include "sim/methods/stratified/source.hpp"
#include "sim/theory/exact/exact_rates.hpp"
#include "tests/support/simulation.hpp"
#include "tests/support/statistics.hpp"

namespace fecsim {
namespace {

constexpr const char* kStratified = R"("method": "stratified")";
constexpr const char* kBurstyChannel =
    R"({"type": "gilbert_elliott", "p_gb": 0.01, "p_bg": 0.1, "p_good": 0.001, "p_bad": 0.5})";

// Both intervals are 1.96 sigma each way.
void check_agreement(const Estimate& a, const Estimate& b) {
  CHECK_THAT(a.value, WithinAbs(b.value, 5 / 3.92 * std::hypot(a.high - a.low, b.high - b.low)));
}

std::vector<std::vector<Stratum>> strata_of(const RunState& state) {
  std::vector<std::vector<Stratum>> all;
  for (const auto& curve : state) {
    for (const PointState& point : curve) all.push_back(point.own<Strata>().all);
  }
  return all;
}

}  // namespace

TEST_CASE("stratified rates agree with direct ones, for words, bits and undetected errors") {
  const auto [code, channel] = GENERATE(table<std::string, std::string>({
      {R"({"type": "hadamard", "n": 32, "decoder": "ml"})", R"({"type": "bsc", "p": 0.15})"},
      {R"({"type": "golay", "decoder": "erasure"})", R"({"type": "bec", "p": 0.3})"},
      {R"({"type": "hadamard", "n": 16, "decoder": "ml"})", kBurstyChannel},
      {R"({"type": "golay"})",
       R"({"type": "gilbert_elliott", "p_gb": 0.02, "p_bg": 0.1, "p_good": 0.01, "p_bad": 0.9, "erase": true})"},
      {R"({"type": "reed_solomon", "q": 16, "n": 15, "k": 11})", R"({"type": "bsc", "p": 0.02})"},
      {R"({"type": "reed_solomon", "q": 16, "n": 15, "k": 11})", R"({"type": "bec", "p": 0.05})"},
      {R"({"type": "reed_solomon", "q": 16, "n": 15, "k": 11})", kBurstyChannel},
      {R"({"type": "reed_solomon", "q": 13, "n": 12, "k": 8})",
       R"({"type": "error_erasure", "p_error": 0.04, "p_erasure": 0.1})"},
      {R"({"type": "product", "rows": "hamming:r=3", "columns": "hamming:r=3"})", R"({"type": "bsc", "p": 0.06})"},
      {R"({"type": "interleave", "code": "hamming:r=3", "depth": 4})", kBurstyChannel},
      {R"({"type": "hamming", "r": 3, "q": 3, "decoder": "ml"})", R"({"type": "qsc", "p": 0.03})"},
      {R"({"type": "hamming", "r": 4, "decoder": "detect"})", R"({"type": "fixed_weight", "errors": 3})"},
  }));
  CAPTURE(code, channel);
  const Plan plan = plan_of(code, channel, R"("relative_width": 0.03)", kStratified);
  const Rates stratified = run_plan(plan, 2)[0][0].rates.value();
  const Rates direct = estimate_rates(simulate(code, channel, 300000), plan.curves[0].codec.code->shape(), 0.95);
  CHECK(stratified.wer.high - stratified.wer.low <= 0.03 * stratified.wer.value);
  check_agreement(stratified.wer, direct.wer);
  check_agreement(stratified.uer, direct.uer);
  check_agreement(stratified.fer, direct.fer);
  check_agreement(stratified.ser.value(), direct.ser.value());
  if (direct.ber) check_agreement(stratified.ber.value(), *direct.ber);
}

TEST_CASE("stratified intervals cover the exact rates in 95% of seeded runs") {
  const auto [code, channel] = GENERATE(table<std::string, std::string>({
      {R"({"type": "repetition", "n": 16, "decoder": "ml"})", R"({"type": "bsc", "p": 1e-4})"},
      {R"({"type": "hadamard", "n": 32})", R"({"type": "bsc", "p": 0.05})"},
      {R"({"type": "hadamard", "n": 16, "decoder": "ml"})", R"({"type": "bec", "p": 0.2})"},
      {R"({"type": "hadamard", "n": 16, "decoder": "ml"})", kBurstyChannel},
  }));
  Plan plan = plan_of(code, channel, R"("relative_width": 0.2)", R"("method": "exact")");
  Theory exact(1);
  add_exact_rates(plan, exact);
  plan.curves[0].method = Method::stratified;
  const int runs = 300;
  int words_covered = 0;
  int bits_covered = 0;
  for (plan.seed = 0; plan.seed < runs; ++plan.seed) {
    const Rates rates = run_plan(plan, 1)[0][0].rates.value();
    const auto covers = [&](const Estimate& rate, const char* name) {
      return rate.low <= exact[0].find(name)->front() && exact[0].find(name)->front() <= rate.high;
    };
    words_covered += covers(rates.wer, "wer_exact") ? 1 : 0;
    bits_covered += covers(*rates.ber, "ber_exact") ? 1 : 0;
  }
  CAPTURE(code, channel, words_covered, bits_covered);
  CHECK(std::min(words_covered, bits_covered) >= 0.95 * runs - 5 * std::sqrt(runs * 0.95 * 0.05));
}

TEST_CASE("small strata are enumerated, which makes a rate of 1e-29 exact") {
  const PointState point = run_plan(
      plan_of(R"({"type": "hadamard", "n": 16, "decoder": "ml"})", R"({"type": "bsc", "p": 1e-8})", "", kStratified),
      1)[0][0];
  // Of the 1820 patterns of weight 4, 875 lead their cosets.
  CHECK_THAT(point.rates->wer.value, WithinRel(945e-32, 1e-6));
  CHECK_THAT(point.rates->wer.high, WithinRel(945e-32, 1e-6));
}

TEST_CASE("strata are the same with any threads, and after an interruption at every round") {
  const Plan plan = plan_of(R"({"type": "hadamard", "n": 32, "decoder": "ml"})",
                            fmt::format(R"({{"type": "bsc", "p": [1e-3, 0.1]}}, {})", kBurstyChannel),
                            R"("relative_width": 0.05)", kStratified);
  const RunState whole = run_plan(plan, 1);
  CHECK(strata_of(run_plan(plan, 3)) == strata_of(whole));
  RunState state = fresh_state(plan);
  for (bool finished = false; !finished;) {
    Run run(plan, state, own_threads(plan.seed, 2));
    finished = run.finished();
    if (!finished) run.advance();
    state = run.state();
  }
  CHECK(strata_of(state) == strata_of(whole));
  CHECK(state[1][0].rates->wer.value == whole[1][0].rates->wer.value);
}

TEST_CASE("a step that was begun under a higher cap ends at the lower one") {
  const auto capped = [](const char* stop) {
    return plan_of(R"({"type": "hadamard", "n": 32, "decoder": "ml"})", R"({"type": "bsc", "p": 0.1})", stop,
                   kStratified);
  };
  const Plan high = capped(R"("max_words": 1e9)");
  const Plan low = capped(R"("max_words": 700)");
  Run run(low, Run(high, fresh_state(high), own_threads(high.seed, 1)).state(), own_threads(low.seed, 1));
  while (!run.finished()) run.advance();
  uint64_t trials = 0;
  for (const Stratum& stratum : run.state()[0][0].own<Strata>().all) trials += stratum.tally.trials;
  CHECK(trials == 700);
}

TEST_CASE("a stratum with no failure seen counts at its upper limit, and takes the blame") {
  const Plan plan = plan_of(R"({"type": "hadamard", "n": 128, "decoder": "ml"})", R"({"type": "bsc", "p": 1e-3})",
                            R"("max_words": 10000)", kStratified);
  const PointState point = run_plan(plan, 1)[0][0];
  CHECK(point.stop_reason == StopReason::max_words);
  CHECK(point.rates->wer.value == 0);
  CHECK(point.rates->wer.high > 3.68 / 10000 * binomial_probability(128, 32, 1e-3));
  CHECK_THAT(point.own<Strata>().blame, mentions("errors: 0 failed of"));
}

TEST_CASE("a channel that has no strata is refused with the reason") {
  CHECK_THROWS_WITH(
      check_methods(plan_of(R"({"type": "golay"})", R"({"type": "burst", "length": 5})", "", kStratified)),
      mentions("every trial has a burst"));
}

}  // namespace fecsim
