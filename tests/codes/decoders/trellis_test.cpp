#include "codes/analysis/codewords.hpp"
#include "codes/core/scratch.hpp"
#include "codes/trellis/trellis_code.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/soft_words.hpp"

namespace fecsim {
namespace {

const std::array kSmallTrellises = {R"("generators": [7, 5])",
                                    R"("generators": [171, 133], "termination": "tail_biting")",
                                    R"("generators": [13, 15, 17], "termination": "none")",
                                    R"("generators": [13, 15], "feedback": 13)",
                                    R"("generators": [13, 15], "feedback": 13, "termination": "tail_biting")",
                                    R"("generators": [23, 35], "puncture": ["110", "101"])",
                                    R"("generators": [561, 753], "termination": "tail_biting")"};

Codec small_trellis(const char* shape, const char* decoder) {
  return parse_codec(fmt::format(R"({{"type": "convolutional", "k": 9, {}, "decoder": {}}})", shape, decoder));
}

// One encoder of a turbo code, by a search of all messages: what its bits and `priors` say of each message bit.
Reals searched_llrs(const Code& code, const Walk& walk, const Reals& llrs, const Reals& priors, bool by_likeliest) {
  const size_t k = priors.size();
  Reals inputs = priors;
  for (const size_t place : walk.places) inputs.push_back(llrs[place]);
  Matrix words(size_t{1} << k, inputs.size());
  for (size_t row = 0; row < words.rows(); ++row) {
    Word bits = word_of_bits(row, k);
    const Word word = code.encode(bits);
    for (const size_t place : walk.places) bits.push_back(word[place]);
    std::ranges::copy(bits, words[row].begin());
  }
  Reals totals = exact_extrinsic(inputs, words, by_likeliest);
  totals.resize(k);
  for (size_t i = 0; i < k; ++i) totals[i] += priors[i];
  return totals;
}

// The model of docs/hardware.md, one number at a time.
struct PlainTurbo {
  using Integers = std::vector<int>;
  int bits;
  float step;
  double scale;
  bool stops_on_agreement = false;
  int most = (1 << (bits - 1)) - 1;
  int ceiling = bits > 8 ? 65535 : 255;

  int clipped(int value) const { return std::clamp(value, -ceiling / 2, ceiling / 2); }

  // Replaces the priors by the other decoder's, and returns the totals.
  Integers take_turn(const Walk& walk, const Integers& inputs, Integers& priors) const {
    const std::vector<uint32_t>& generators = walk.encoder.generators();
    const size_t states = walk.encoder.states();
    const size_t steps = walk.steps();
    const auto value = [&](size_t time, size_t j) {
      const int prior = j == 0 && time < walk.k() ? priors[walk.reading[time]] : 0;
      return clipped(inputs[walk.places[time * generators.size() + j]] + prior);
    };
    const auto output = [&](size_t branch, size_t j) { return std::popcount(branch & generators[j]) % 2; };
    const auto price = [&](size_t time, size_t branch) {
      int sum = 0;
      for (size_t j = 0; j < generators.size(); ++j) sum += std::max(0, value(time, j) * (2 * output(branch, j) - 1));
      return sum;
    };
    const auto lower = [](int& cost, int other) { cost = std::min(cost, other); };
    const auto lose_least = [](size_t time, Integers& costs) {
      const int least = time % 4 == 0 ? std::ranges::min(costs) : 0;
      for (int& cost : costs) cost -= least;
    };
    std::vector<Integers> forward(steps + 1, Integers(states, ceiling));
    std::vector<Integers> backward = forward;
    forward[0][0] = backward[steps][0] = 0;
    for (size_t time = 0, back = steps - 1; time < steps; ++time, --back) {
      for (size_t branch = 0; branch < 2 * states; ++branch) {
        lower(forward[time + 1][branch / 2], forward[time][branch % states] + price(time, branch));
        lower(backward[back][branch % states], backward[back + 1][branch / 2] + price(back, branch));
      }
      lose_least(time + 1, forward[time + 1]);
      lose_least(back, backward[back]);
    }
    Integers totals(walk.k());
    for (size_t time = 0; time < walk.k(); ++time) {
      std::array of_bit{ceiling, ceiling};
      for (size_t branch = 0; branch < 2 * states; ++branch) {
        lower(of_bit.at(output(branch, 0)),
              forward[time][branch % states] + price(time, branch) + backward[time + 1][branch / 2]);
      }
      const int news = clipped((totals[walk.reading[time]] = of_bit[1] - of_bit[0]) - value(time, 0));
      const int shrinking = static_cast<int>(std::lround(32768 * (1 - scale)));
      const int size = std::min(most, std::abs(news) - ((std::abs(news) * shrinking + 16384) >> 15));
      priors[walk.reading[time]] = news < 0 ? -size : size;
    }
    return totals;
  }

  Word decode(const std::vector<Walk>& walks, const Reals& llrs, int iterations) const {
    Integers inputs;
    for (const double llr : llrs)
      inputs.push_back(std::clamp(static_cast<int>(std::lround(static_cast<float>(llr) / step)), -most, most));
    inputs.push_back(0);
    Integers priors(walks[0].k());
    Word message(priors.size());
    for (bool agree = false; iterations-- > 0 && !(agree && stops_on_agreement);) {
      const Integers first = take_turn(walks[0], inputs, priors);
      const Integers second = take_turn(walks[1], inputs, priors);
      std::ranges::transform(second, message.begin(), [](int total) { return total < 0 ? 1 : 0; });
      agree = std::ranges::equal(first, second, [](int a, int b) { return b != 0 && (a < 0) == (b < 0); });
    }
    return message;
  }
};

}  // namespace

TEST_CASE("viterbi delivers the likeliest codeword") {
  for (const char* shape : kSmallTrellises) {
    CAPTURE(shape);
    const Codec codec = small_trellis(shape, R"("viterbi")");
    const Matrix codewords = all_codewords(*codec.code);
    for (const SoftTrial& trial : soft_trials(codec, 0.4))
      REQUIRE(cost_of(trial.llrs, trial.decoded) == least_cost(trial.llrs, codewords));
  }
}

TEST_CASE("with many states, a tail-biting decoder never prefers a word less likely than the one sent") {
  for (const char* decoder : {R"("viterbi")", R"({"type": "bcjr", "metric": "max_log"})"}) {
    const Codec codec =
        parse_codec(fmt::format("convolutional:k=33,generators=[515,677],termination=tail_biting,decoder={}", decoder));
    size_t lost = 0;
    for (const SoftTrial& trial : soft_trials(codec, 0.5, 48)) {
      lost += trial.decoded != trial.sent ? 1 : 0;
      CHECK(cost_of(trial.llrs, trial.decoded) <= cost_of(trial.llrs, trial.sent));
    }
    CHECK(lost > 8);
  }
}

TEST_CASE("bcjr gives the exact posteriors") {
  for (const char* shape : std::span(kSmallTrellises).first(6)) {
    for (const bool max_log : {false, true}) {
      CAPTURE(shape, max_log);
      const Codec codec = small_trellis(shape, max_log ? R"({"type": "bcjr", "metric": "max_log"})" : R"("bcjr")");
      const Matrix codewords = all_codewords(*codec.code);
      for (const SoftTrial& trial : soft_trials(codec, 0.4, 8)) {
        const Reals exact = exact_extrinsic(trial.llrs, codewords, max_log);
        for (size_t i = 0; i < exact.size(); ++i)
          REQUIRE_THAT(trial.extrinsic[i], WithinAbs(exact[i], max_log ? 1e-6 : 0.15));
      }
    }
  }
}

TEST_CASE("on a long systematic trellis, max-log bcjr delivers the likeliest path, as viterbi does") {
  for (const auto& [feedback, parity] : {std::pair{7, 5}, {13, 15}, {15, 17}, {23, 33}, {31, 27}, {37, 21}, {13, 16}}) {
    for (const char* termination : {"zero", "none"}) {
      CAPTURE(feedback, parity, termination);
      const auto trials_of = [&,
                              code = fmt::format("convolutional:k=75,generators=[{0},{1}],feedback={0},termination={2}",
                                                 feedback, parity, termination)](const char* decoder) {
        return soft_trials(parse_codec(fmt::format("{},decoder={}", code, decoder)), 0.6, 24);
      };
      const std::vector<SoftTrial> plain = trials_of(R"("viterbi")");
      const std::vector<SoftTrial> trials = trials_of(R"({"type": "bcjr", "metric": "max_log"})");
      size_t same = 0;
      for (size_t i = 0; i < trials.size(); ++i) same += trials[i].decoded == plain[i].decoded ? 1 : 0;
      // Two paths may tie.
      CHECK(same >= 22);
      CHECK(std::ranges::any_of(plain, [](const SoftTrial& trial) { return trial.decoded != trial.sent; }));
    }
  }
}

TEST_CASE("turbo decides as two searches that take turns do") {
  for (const bool max_log : {false, true}) {
    const Codec codec = parse_codec(fmt::format(
        R"({{"type": "turbo", "k": 6, "interleaver": [3, 0, 5, 2, 4, 1], "decoder": {{"type": "turbo", "iterations": 2, "scale": 0.75, "metric": "{}"}}}})",
        max_log ? "max_log" : "log_map"));
    size_t wrong = 0;
    for (const SoftTrial& trial : soft_trials(codec, 0.1)) {
      Reals priors(6);
      Reals totals;
      for (size_t turn = 0; turn < 4; ++turn) {
        totals =
            searched_llrs(*codec.code, as_trellis_code(*codec.code)->walks()[turn % 2], trial.llrs, priors, max_log);
        for (size_t i = 0; i < 6; ++i) priors[i] = 0.75 * (totals[i] - priors[i] - trial.llrs[3 * i]);
      }
      for (size_t i = 0; i < 6; ++i) {
        if (std::abs(totals[i]) > 0.1) REQUIRE((totals[i] < 0) == (trial.decoded[3 * i] == 1));
      }
      wrong += trial.decoded != trial.sent ? 1 : 0;
    }
    CHECK(wrong > 2);
  }
}

// The finest steps make inputs, priors and costs saturate. The longest words have forward costs that are not kept.
TEST_CASE("turbo with bits decides as the manual's model does, right or wrong") {
  for (const auto& [shape, esn0, model] : {
           std::tuple{"k=40", 0.3, PlainTurbo{8, 0.25, 0.75}},
           {"k=48", 0.3, {8, 1.F / 64, 1}},
           {"k=40", 0.35, {4, 1, 0.7, true}},
           {"k=40", 0.3, {12, 1.F / 512, 0.7, true}},
           {"k=29,interleaver=random,generators=[7,5],puncture=[\"11\",\"10\",\"01\"]", 0.5, {6, 0.125, 0.9}},
           {"k=21,interleaver=random,generators=[23,33,25,37]", 0.1, {8, 1.F / 64, 0.6}},
           {"k=35,interleaver=random,generators=[15,16]", 0.3, {7, 1.F / 32, 0.75}},
           {"k=530,interleaver=random,generators=[23,33]", 0.38, {8, 0.125, 0.75}},
           {"k=270,interleaver=random,generators=[31,27]", 0.36, {5, 0.5, 0.75}},
           {"k=13,interleaver=random,generators=[13,15,17]", 0.15, {9, 0.125, 0.75}},
       }) {
    CAPTURE(shape, model.bits);
    const Codec codec = parse_codec(fmt::format(
        R"(turbo:{},decoder={{"type": "turbo", "metric": "max_log", "iterations": 5, "bits": {}, "step": {}, "scale": {}, "early_stop": {}}})",
        shape, model.bits, double{model.step}, model.scale, model.stops_on_agreement));
    const size_t count = std::min<size_t>(150, 6000 / codec.code->shape().k);
    size_t wrong = 0;
    for (const SoftTrial& trial : soft_trials(codec, esn0, count)) {
      REQUIRE(trial.decoded == codec.code->encode(model.decode(as_trellis_code(*codec.code)->walks(), trial.llrs, 5)));
      wrong += trial.decoded != trial.sent ? 1 : 0;
    }
    CHECK(wrong > count / 15);
    CHECK(wrong < count);
  }
}

// A certain bit in one word sends its whole vector through the additions that saturate.
TEST_CASE("max-log turbo decodes a word of large LLRs alike, whatever shares its vector") {
  for (const auto& [generators, size] : {std::pair{"[7,5],feedback=7", 35.F},
                                         {"[13,15],feedback=13", 23.F},
                                         {"[23,33],feedback=23", 13.F},
                                         {"[13,15],feedback=13", 60.F}}) {
    CAPTURE(generators, size);
    const Codec codec = parse_codec(
        fmt::format(R"(turbo:k=160,generators={},decoder={{"type": "turbo", "metric": "max_log"}})", generators));
    const Shape& shape = codec.code->shape();
    codec.decoder->traits().prepare_for_soft_input();
    Scratch scratch;
    Batch words = scratch.batch(shape.n, 1);
    words.soft = scratch.array<PerLane<float>>(shape.n);
    SplitMix source(3);
    for (PerLane<float>& llrs : words.soft) {
      for (float& llr : llrs.slots) llr = source.next() % 8 == 0 ? -size : size;
    }
    const auto decoded = [&] {
      Output output{scratch.batch(shape.k, 1), scratch.rows(1), Row::filled(true)};
      codec.decoder->decode_messages(*codec.code, words, output);
      return output.messages;
    };
    const Batch alone = decoded();
    for (size_t lane = 0; lane < 32; ++lane) words.soft[0][lane] = 1000;
    const Batch beside = decoded();
    size_t wrong = 0;
    for (size_t lane = 32; lane < kLanes; ++lane) {
      REQUIRE(alone.word(lane) == beside.word(lane));
      wrong += alone.word(lane) != Word(shape.k) ? 1 : 0;
    }
    CHECK(wrong > 10);
    CHECK(wrong < 400);
  }
}

}  // namespace fecsim
