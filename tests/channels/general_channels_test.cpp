#include "codes/core/scratch.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/statistics.hpp"

namespace fecsim {
namespace {

constexpr size_t kSampledBatches = 100;
constexpr size_t kTrials = kSampledBatches * kLanes;

std::shared_ptr<const Channel> channel_for(const std::string& text, size_t q = 2, size_t n = 7) {
  return parse_channel(text, {.shape = {.q = q, .n = n, .k = n}});
}

// What arrives in each trial, with ? for an erased symbol.
std::vector<std::string> arrivals(const std::string& text, size_t q, const Word& sent) {
  const auto channel = channel_for(text, q, sent.size());
  Scratch scratch;
  Batch words = scratch.batch(sent.size(), width_of(q));
  if (channel->worst_damage().erasures > 0) words.erased = scratch.rows(sent.size());
  std::vector<std::string> all;
  for (size_t batch = 0; batch < kSampledBatches; ++batch) {
    RandomStream random({.seed = 1, .batch = batch});
    words.set_words(std::vector<Word>(kLanes, sent));
    std::ranges::fill(words.erased, Row{});
    channel->transmit(words, random);
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const Received received = words.received(lane);
      std::string& marks = all.emplace_back();
      for (const Symbol symbol : received.symbols) marks += static_cast<char>('0' + symbol);
      for (const size_t i : received.erasures) marks[i] = marks[i] == '0' ? '?' : '!';
    }
  }
  return all;
}

void check_share(const std::vector<std::string>& all, const std::string& marks, double p, size_t first = 0) {
  CAPTURE(marks);
  const auto matches = [&](const std::string& one) { return one.compare(first, marks.size(), marks) == 0; };
  check_five_sigma(std::ranges::count_if(all, matches), kTrials, p);
}

std::string markov(const std::string& transitions, const std::string& p) {
  return fmt::format(R"({{"type": "markov", "transitions": {}, "p": {}}})", transitions, p);
}
std::string dmc(const std::string& matrix) { return fmt::format(R"({{"type": "dmc", "matrix": {}}})", matrix); }
std::string cascade(const std::string& first, const std::string& second) {
  return fmt::format(R"({{"type": "cascade", "channels": [{}, {}]}})", first, second);
}
std::string simple(const std::string& type, const std::string& p) {
  return fmt::format(R"({{"type": "{}", "p": {}}})", type, p);
}

}  // namespace

TEST_CASE("Markov patterns have the forward algorithm's probabilities, from the first bit on") {
  const RealRows moves{{0.9, 0, 0.1}, {0, 0.6, 0.4}, {0.2, 0.3, 0.5}};
  const Reals p{0.01, 0.2, 0.9};
  const auto all = arrivals(markov("[[0.9, 0, 0.1], [0, 0.6, 0.4], [0.2, 0.3, 0.5]]", "[0.01, 0.2, 0.9]"), 2, Word(67));
  for (size_t pattern = 0; pattern < 16; ++pattern) {
    const std::string marks = fmt::format("{:04b}", pattern);
    Reals now{8.0 / 15, 3.0 / 15, 4.0 / 15};  // by detailed balance
    for (const char mark : marks) {
      Reals next(3);
      for (size_t i = 0; i < 9; ++i)
        next[i % 3] += now[i / 3] * (mark == '1' ? p[i / 3] : 1 - p[i / 3]) * moves[i / 3][i % 3];
      now = next;
    }
    for (const size_t first : {0, 62}) check_share(all, marks, now[0] + now[1] + now[2], first);
  }
}

TEST_CASE("the stationary law keeps its digits with tiny transitions, and is 0 in a state that is left for good") {
  const NoiseLaw law = channel_for(markov("[[0.5, 0.5, 0], [0, 1, 1e-30], [0, 3e-18, 1]]", "[1, 0, 1]"))->law();
  const Reals& stationary = std::get<MarkovHits>(law).stationary;
  CHECK(stationary[0] == 0);
  CHECK_THAT(stationary[2] * (3e12 + 1), WithinAbs(1, 1e-14));
}

TEST_CASE("matrices that are no channel are refused with the place and the cause") {
  CHECK_THROWS_WITH(channel_for(markov("[[1, 0], [0.5, 0.4]]", "[0, 1]")),
                    mentions("transitions[1]: this row sums to 0.9"));
  CHECK_THROWS_WITH(channel_for(markov("[[1, 0, 0], [0.5, 0, 0.5], [0, 0, 1]]", "[0, 1, 0]")),
                    mentions("states 0 and 2"));
  CHECK_THROWS_WITH(channel_for(markov("[[1]]", "[0, 1]")), mentions("one for each state"));
  CHECK_THROWS_WITH(channel_for(dmc("[[1, 0], [0, 1]]"), 3), mentions("3 values"));
  CHECK_THROWS_WITH(channel_for(cascade(simple("bsc", "0"), dmc("[[1, 0], [1]]"))), mentions("channels[1].matrix[1]"));
}

TEST_CASE("each input meets its own row of the matrix") {
  check_share(arrivals("z:p=0.2", 2, {0, 1}), "00", 0.2);
  check_share(arrivals("z:p=0.2", 4, {3}), "1", 0.2 * 0.8);
  const auto bits = arrivals(dmc("[[0.7, 0.1, 0.2], [0.3, 0.2, 0.5]]"), 2, {0, 1});
  check_share(bits, "10", 0.1 * 0.3);
  check_share(bits, "??", 0.2 * 0.5);
  const auto symbols = arrivals(dmc("[[1, 0, 0, 0], [0.1, 0.6, 0.2, 0.1], [0, 0.05, 0.8, 0.15]]"), 3, {0, 1, 2});
  check_share(symbols, "012", 0.6 * 0.8);
  check_share(symbols, "021", 0.2 * 0.05);
  check_share(symbols, "00?", 0.1 * 0.15);
}

TEST_CASE("Blahut-Arimoto brackets the closed forms, however little it may work") {
  const double p = GENERATE(0.001, 0.25, 0.5, 0.99);
  const double known = std::log2(1 + (1 - p) * std::pow(p, p / (1 - p)));
  const auto z = channel_for(dmc(fmt::format("[[1, 0], [{}, {}]]", p, 1 - p)));
  for (const double effort : {1.0, kCapacityEffort}) {
    const Capacity capacity = z->capacity(2, effort).value();
    CHECK_THAT(capacity.bits, WithinAbs(known, capacity.error));
  }
  CHECK(z->capacity(2, kCapacityEffort).value().error < 1e-12);
  CHECK_THAT(channel_for(fmt::format("z:p={}", p))->capacity(2, 0).value().lost_bits, WithinAbs(1 - known, 1e-14));
}

TEST_CASE("a trace is replayed in order across trials and batches, and wraps round") {
  const std::string pattern = GENERATE("1?0", "0010?00011101000000?0000100000001100000000001?10101");
  const size_t n = GENERATE(5, 41);
  const auto all = arrivals(fmt::format(R"({{"type": "trace", "file": "{}"}})", pattern), 2, Word(n));
  size_t wrong = 0;
  for (size_t i = 0; i < kTrials * n; ++i) wrong += all[i / n][i % n] != pattern[i % pattern.size()] ? 1 : 0;
  CHECK(wrong == 0);
}

TEST_CASE("an erased symbol stays erased and wiped through later stages") {
  const auto all = arrivals(cascade(cascade(simple("bec", "0.2"), simple("qec", "0.5")), simple("bsc", "0.3")), 2, {0});
  check_share(all, "?", 0.6);
  check_share(all, "1", 0.4 * 0.3);
  check_share(all, "!", 0);
}

TEST_CASE("a cascade's law is that of what it does") {
  const std::string text =
      cascade(R"({"type": "error_erasure", "p_error": 0.3, "p_erasure": 0.1})", simple("qsc", "0.4"));
  const auto law = std::get<IndependentHits>(channel_for(text, 3)->law());
  const auto all = arrivals(text, 3, {0});
  check_share(all, "1", law.p_error / 2);
  check_share(all, "?", law.p_erasure);
  const NoiseLaw twice = channel_for(cascade(simple("bsc", "0.1"), simple("bsc", "0.2")))->law();
  CHECK_THAT(std::get<IndependentHits>(twice).p_error, WithinAbs(0.26, 1e-15));
}

TEST_CASE("the damage of two bursts adds up, and may lie anywhere") {
  const std::string burst = R"({"type": "burst", "length": 2})";
  const Damage two = channel_for(cascade(burst, burst))->worst_damage();
  CHECK(two.errors == 4);
  CHECK(two.span >= 7);
  CHECK(channel_for(cascade(burst, simple("bsc", "0")))->worst_damage().span == 2);
}

TEST_CASE("a number in a stage can be the axis, and the others give curves") {
  const Plan plan = parse_experiment(R"({"codes": [{"type": "golay"}], "channels": [{"type": "cascade", "channels": [
      {"type": "bsc", "p": [0.1, 0.2, 0.3]}, {"type": "burst", "length": [2, 3]}, {"type": "trace", "file": "0 1"}],
      "x": "channels[0].p"}]})");
  REQUIRE(plan.curves.size() == 2);
  const Curve& curve = plan.curves[1];
  CHECK(curve.x_name == "channels[0].p");
  CHECK(curve.channel_label == "cascade, channels[1].length=3");
  CHECK_THAT(curve.channel_json, mentions(R"({"type":"bsc","p":[0.1,0.2,0.3]},{"type":"burst","length":3)"));
  CHECK(curve.points[2].x == 0.3);
  CHECK(curve.points[2].stream_key != curve.points[1].stream_key);
  CHECK(curve.points[0].channel->distinct_trials() == 1);
  CHECK(parse_experiment(plan.json).curves[1].points[2].stream_key == curve.points[2].stream_key);
}

}  // namespace fecsim
