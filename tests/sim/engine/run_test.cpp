#include "sim/estimate/interval.hpp"
#include "sim/link/trials.hpp"
#include "tests/support/random_words.hpp"
#include "tests/support/simulation.hpp"
#include "tests/support/statistics.hpp"

namespace fecsim {
namespace {

constexpr const char* kHamming = R"({"type": "hamming", "r": 3})";
constexpr const char* kNoisy = R"({"type": "bsc", "p": 0.05})";

std::vector<Tally> tallies(const RunState& state) {
  std::vector<Tally> all;
  for (const auto& curve : state) {
    for (const PointState& point : curve) all.push_back(point.tally);
  }
  return all;
}

RunState resumed(const Plan& plan, const RunState& state) {
  Run run(plan, state, own_threads(plan.seed, 2));
  while (!run.finished()) run.advance();
  return run.state();
}

PointState ended(std::string_view channel, std::string_view stop) {
  return run_plan(plan_of(kHamming, channel, stop), 2)[0][0];
}

}  // namespace

TEST_CASE("the Mariner code delivers 99.3% of its words") {
  const Tally tally = simulate(R"({"type": "hadamard", "n": 16})", kNoisy, 10'000'000);
  check_five_sigma(tally.word_errors.sum, 10'000'000, binomial_tail(16, 3, 0.05));
  CHECK(tally.word_errors.sum == tally.failures.sum + tally.undetected_errors.sum);
}

TEST_CASE("after a failure the message is read from what was received, an erasure as 0") {
  const Tally detected = simulate(R"({"type": "hamming", "r": 3, "decoder": "detect"})", kNoisy, 1'000'000);
  check_five_sigma(detected.word_errors.sum, 1'000'000, binomial_tail(7, 0, 0.05));
  check_five_sigma(detected.message_errors.sum, 1'000'000, binomial_tail(4, 0, 0.05));
  check_five_sigma(detected.bit_errors.sum, 4'000'000, 0.05);
  check_five_sigma(simulate(R"({"type": "uncoded", "k": 4})", R"({"type": "bec", "p": 0.2})", 1'000'000).bit_errors.sum,
                   4'000'000, 0.1);
}

TEST_CASE("a fixed rule for ties gains nothing, because messages are random") {
  const Tally tally = simulate(R"({"type": "repetition", "n": 2, "decoder": "ml"})", kNoisy, 1'000'000);
  check_five_sigma(tally.word_errors.sum, 1'000'000, 0.05);
}

TEST_CASE("counts are equal on every vector target and with any number of threads") {
  const Plan plan = plan_of(
      R"({"type": "golay", "decoder": ["bounded", "erasure"]}, {"type": "hadamard", "n": [16, 64], "decoder": "ml"})",
      R"({"type": "bsc", "p": [0.01, 0.2]}, {"type": "bec", "p": 0.4}, {"type": "burst", "length": 9},
                               {"type": "gilbert_elliott", "p_gb": 0.01, "p_bg": 0.1, "p_good": 0.001, "p_bad": 0.5})",
      R"("word_errors": 500, "max_words": 70001)");
  const std::vector<Tally> expected = tallies(run_plan(plan, 1));
  on_every_target([&] { CHECK(tallies(run_plan(plan, 1)) == expected); });
  for (const int threads : {2, 3, 7}) CHECK(tallies(run_plan(plan, threads)) == expected);
}

TEST_CASE("threads that share the lanes of a batch count as one thread does") {
  const Plan plan = plan_of(
      R"({"type": "bch", "n": 31, "t": 2, "decoder": ["chase", "osd", "grand"]},
         {"type": "polar", "n": 64, "k": 32, "decoder": ["sc", "scl"]},
         {"type": "ldpc_random", "n": 96, "decoder": ["min_sum", "sum_product"]},
         {"type": "convolutional", "k": 40, "generators": [7, 5]})",
      R"({"type": "awgn", "ebn0_db": 1})", R"("max_words": 700)");
  const RunState alone = run_plan(plan, 1);
  for (const int threads : {2, 8}) CHECK(tallies(run_plan(plan, threads)) == tallies(alone));
  for (const auto& curve : alone) CHECK(curve[0].tally.word_errors.sum > 0);
}

TEST_CASE("a point's counts do not depend on the rest of the experiment, and decoders meet the same noise") {
  const RunState state =
      run_plan(plan_of(R"({"type": "golay"}, {"type": "hamming", "r": 3, "decoder": ["ml", "bounded"]})",
                       R"({"type": "bsc", "p": [0.1, 0.05]})", R"("max_words": 30000)"),
               2);
  CHECK(state[1][1].tally == simulate(kHamming, kNoisy, 30000));
  CHECK(state[1][1].tally == state[2][1].tally);
}

TEST_CASE("raising a stop rule gives the counts of a run that had it from the start") {
  const RunState early = run_plan(plan_of(kHamming, kNoisy, R"("max_words": 1001)"), 1);
  CHECK(early[0][0].tally.trials == 1001);
  for (const char* stop : {R"("max_words": 1002)", R"("max_words": 123457)", R"("word_errors": 20000)"}) {
    const Plan plan = plan_of(kHamming, kNoisy, stop);
    CHECK(tallies(resumed(plan, early)) == tallies(run_plan(plan, 1)));
  }
  CHECK(tallies(resumed(plan_of(kHamming, kNoisy, R"("max_words": 10)"), early)) == tallies(early));
}

TEST_CASE("each target ends a point soon after it is met") {
  const PointState by_words = ended(kNoisy, R"("word_errors": 10000)");
  CHECK(by_words.stop_reason == StopReason::word_errors);
  CHECK_THAT(by_words.tally.word_errors.sum, WithinAbs(10200, 200));
  CHECK_THAT(ended(kNoisy, R"("bit_errors": 10000)").tally.bit_errors.sum, WithinAbs(10200, 200));
  CHECK_THAT(ended(kNoisy, R"("undetected_errors": 10000)").tally.undetected_errors.sum, WithinAbs(10200, 200));
  CHECK_THAT(ended(kNoisy, R"("word_errors": 1, "min_words": 100000)").tally.trials, WithinAbs(102000, 2000));

  const Tally narrow = ended(kNoisy, R"("relative_width": 0.05)").tally;
  const Estimate wer = estimate_rate(narrow.word_errors, narrow.trials, 1, 0.95);
  CHECK_THAT((wer.high - wer.low) / wer.value, WithinAbs(0.049, 0.001));
}

TEST_CASE("max_seconds counts the time of earlier runs") {
  const Plan plan = plan_of(kHamming, kNoisy, R"("max_seconds": 100)");
  RunState state = run_plan(plan_of(kHamming, kNoisy, R"("max_words": 1000)"), 1);
  state[0][0].seconds = 99.99;
  const PointState point = resumed(plan, state)[0][0];
  CHECK(point.stop_reason == StopReason::max_seconds);
  CHECK(point.tally.trials > 1000);
}

TEST_CASE("a point with no cap ends at once if its target can never be met") {
  CHECK(ended(R"({"type": "bsc", "p": 0})", R"("word_errors": 1)").stop_reason == StopReason::no_errors_possible);
  CHECK(ended(R"({"type": "burst", "length": 1})", R"("relative_width": 0.1)").stop_reason ==
        StopReason::no_errors_possible);
  CHECK(ended(R"({"type": "bec", "p": 0.5})", R"("undetected_errors": 1)").stop_reason ==
        StopReason::no_errors_possible);
  CHECK(ended(R"({"type": "bsc", "p": 0})", R"("word_errors": 1, "max_words": 5000)").tally.trials == 5000);
}

TEST_CASE("until_wer skips what follows the first point below it") {
  const RunState state =
      run_plan(plan_of(kHamming, R"({"type": "bsc", "p": [0.1, 0.01, 0.001, 1e-9]}, {"type": "bec", "p": 0.5})",
                       R"("word_errors": 100, "until_wer": 0.01)"),
               2);
  CHECK(state[0][1].stop_reason == StopReason::word_errors);
  CHECK(state[0][2].stop_reason == StopReason::skipped);
  CHECK(state[0][3].tally.trials == 0);
  CHECK(state[1][0].stop_reason == StopReason::word_errors);
}

// Counts may change only together with kStreamVersion, or results files would be continued on other streams.
TEST_CASE("the streams are those of their version") {
  REQUIRE(kStreamVersion == 1);
  CHECK(simulate(kHamming, kNoisy, 100000).bit_errors.sum == 7633);
  CHECK(simulate(kHamming, R"({"type": "bsc", "p": 0.01})", 100000).bit_errors.sum == 335);
}

}  // namespace fecsim
