#include "sim/estimate/interval.hpp"

#include "sim/link/trials.hpp"
#include "tests/support/simulation.hpp"
#include "tests/support/statistics.hpp"

namespace fecsim {

TEST_CASE("at each Clopper-Pearson limit, the count seen is a 2.5% tail") {
  const auto [errors, trials] =
      GENERATE(std::pair(1, 10), std::pair(3, 5000), std::pair(2900, 40000), std::pair(3100, 40000));
  const Estimate estimate = clopper_pearson(errors, trials, 0.95);
  CHECK_THAT(binomial_tail(trials, errors - 1, estimate.low), WithinRel(0.025, 1e-5));
  CHECK_THAT(binomial_tail(trials, errors, estimate.high), WithinRel(0.975, 1e-6));
}

TEST_CASE("with no errors the upper limit is that of the trials, however many bits they hold") {
  for (const uint64_t trials : {uint64_t{1}, uint64_t{1000}, uint64_t{1} << 55}) {
    const Estimate estimate = estimate_rate({}, trials, 1000, 0.95);
    CHECK(estimate.value == 0);
    CHECK(estimate.low == 0);
    CHECK_THAT(estimate.high, WithinRel(-std::expm1(std::log(0.025) / static_cast<double>(trials)), 1e-9));
  }
}

TEST_CASE("95% intervals cover the exact word- and bit-error rates in 95% of 2000 seeded runs") {
  struct Case {
    const char* code;
    const char* channel;
    double wer;
    double ber;
  };
  // In the last, a burst starts within 100 bits as often as stated, and its wrong bits come in clumps of 1 to 100.
  const Case exact = GENERATE(
      Case{R"({"type": "hamming", "r": 3})", R"({"type": "bsc", "p": 0.05})", binomial_tail(7, 1, 0.05), 0.01943375},
      Case{R"({"type": "golay"})", R"({"type": "bsc", "p": 0.05})", binomial_tail(23, 3, 0.05), 0.008017592985946585},
      Case{R"({"type": "uncoded", "k": 100})",
           R"({"type": "gilbert_elliott", "p_gb": 0.001, "p_bg": 0.099, "p_good": 0, "p_bad": 1})",
           1 - 0.99 * std::pow(0.999, 99), 0.01});
  const double expected_errors = GENERATE(3, 10, 1000);
  const Plan plan = plan_of(exact.code, exact.channel, R"("max_words": 1)");
  const Curve& curve = plan.curves[0];
  const int runs = 2000;
  int words_covered = 0;
  int bits_covered = 0;
  double relative_width = 0;
  for (int seed = 0; seed < runs; ++seed) {
    const Tally tally = run_trials(curve.codec, curve.points[0], seed, 0, std::llround(expected_errors / exact.wer));
    const Rates rates = estimate_rates(tally, curve.codec.code->shape(), 0.95);
    words_covered += rates.wer.low <= exact.wer && exact.wer <= rates.wer.high ? 1 : 0;
    bits_covered += rates.ber->low <= exact.ber && exact.ber <= rates.ber->high ? 1 : 0;
    relative_width += (rates.ber->high - rates.ber->low) / exact.ber / runs;
  }
  CAPTURE(exact.code, expected_errors, words_covered, bits_covered);
  const double least = 0.95 * runs - 5 * std::sqrt(runs * 0.95 * 0.05);
  CHECK(words_covered >= least);
  CHECK(bits_covered >= least);
  // Covering is easy for an interval that is too wide.
  if (expected_errors == 1000) CHECK(relative_width < 0.18);
}

}  // namespace fecsim
