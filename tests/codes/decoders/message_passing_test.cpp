#include <cfloat>
#include <set>

#include "channels/awgn.hpp"
#include "codes/analysis/codewords.hpp"
#include "codes/decoders/message_passing/belief_kernel.hpp"
#include "codes/decoders/soft/osd.hpp"
#include "codes/graph/coupled_code.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/simd/llrs.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/random_graphs.hpp"
#include "tests/support/soft_words.hpp"

namespace fecsim {
namespace {

using Rule = std::function<double(const Reals& others)>;

double tanh_rule(const Reals& others) {
  double product = 1;
  for (const double llr : others) product *= std::tanh(llr / 2);
  return 2 * std::atanh(std::clamp(product, DBL_EPSILON - 1, 1 - DBL_EPSILON));
}

double least_rule(const Reals& others) {
  double least = INFINITY;
  double sign = 1;
  for (const double llr : others) {
    least = std::min(least, std::abs(llr));
    if (llr < 0) sign = -sign;
  }
  return sign * least;
}

// The textbook's decoder, in doubles.
struct PlainDecoder {
  Rule rule;
  bool flooding = false;

  std::optional<Word> decode(const SparseMatrix& checks, const Reals& llrs, size_t iterations) const {
    Reals totals = llrs;
    Reals messages(checks.ones());
    for (size_t done = 0;; ++done) {
      Word word;
      for (const double total : totals) word.push_back(total < 0 ? 1 : 0);
      bool holds = true;
      for (size_t row = 0; row < checks.rows(); ++row)
        holds &= std::ranges::count_if(checks[row], [&](size_t bit) { return word[bit] != 0; }) % 2 == 0;
      if (holds || done == iterations) return holds ? std::optional(word) : std::nullopt;
      iterate(checks, totals, messages);
    }
  }

  // Only the window's checks speak. It stays until those on its oldest position hold, and then decides that.
  Word decode_in_window(const CoupledCode& code, const Reals& llrs, size_t width, size_t iterations) const {
    const SparseMatrix& checks = code.checks();
    const auto& [length, positions, starts] = code.layout();
    Reals totals = llrs;
    Reals messages(checks.ones());
    Word word;
    for (size_t oldest = 0; oldest < positions; ++oldest) {
      const size_t first = oldest * code.band_rows();
      const size_t end = oldest + width >= positions ? checks.rows() : first + width * code.band_rows();
      bool holds = false;
      for (size_t done = 0; done < iterations && !holds; ++done) {
        iterate(checks, totals, messages, first, end);
        holds = true;
        for (size_t row = first; row < first + (code.memory() + 1) * code.band_rows(); ++row)
          holds &= std::ranges::count_if(checks[row], [&](size_t bit) { return totals[bit] < 0; }) % 2 == 0;
      }
      for (size_t i = 0; i < length; ++i) word.push_back(totals[oldest * length + i] < 0 ? 1 : 0);
    }
    return word;
  }

  void iterate(const SparseMatrix& checks, Reals& totals, Reals& messages, size_t first = 0,
               size_t end = SIZE_MAX) const {
    const Reals before = totals;
    Reals inputs;
    Reals others;
    for (size_t row = first, edge = checks.starts()[first]; row < std::min(end, checks.rows()); ++row) {
      inputs.clear();
      for (const size_t bit : checks[row])
        inputs.push_back((flooding ? before : totals)[bit] - messages[edge + inputs.size()]);
      for (size_t j = 0; j < inputs.size(); ++j, ++edge) {
        others = inputs;
        others.erase(others.begin() + static_cast<long>(j));
        double& total = totals[checks[row][j]];
        const double rest = flooding ? total - messages[edge] : inputs[j];
        messages[edge] = rule(others);
        total = rest + messages[edge];
      }
    }
  }
};

struct NoisyWord {
  Word sent;
  Reals llrs;
  std::optional<Word> word;
};

constexpr size_t kIterations = 12;

// A batch of the (252, 126) code through Gaussian noise.
std::vector<NoisyWord> decode_noisy(const Codec& codec, double esn0) {
  const Shape& shape = codec.code->shape();
  SplitMix source(1);
  std::vector<Word> sent(kLanes);
  for (Word& word : sent) word = codec.code->encode(random_word(source, 2, shape.k));
  Scratch scratch;
  Batch words = scratch.batch(shape.n, 1);
  words.soft = scratch.array<PerLane<float>>(shape.n);
  words.set_words(sent);
  RandomStream random({.seed = 1});
  GaussianNoise(esn0, {}).add_to(words, 1, random);
  scale_values(static_cast<float>(4 * esn0), words.soft);
  const Rows failed = scratch.rows(1);
  codec.decoder->decode_batch(words, failed);

  std::vector<NoisyWord> all;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    all.push_back({sent[lane], {}, failed[0][lane] ? std::nullopt : std::optional(words.word(lane))});
    for (const PerLane<float>& llr : words.soft) all.back().llrs.push_back(llr[lane]);
  }
  return all;
}

Codec regular_code_with(const std::string& decoder) {
  return parse_codec(
      fmt::format(R"({{"type": "ldpc_random", "n": 252, "decoder": {{"iterations": {}, {}}}}})", kIterations, decoder));
}

}  // namespace

TEST_CASE("on a tree, sum-product gives the exact beliefs and min-sum those of the likeliest words") {
  SplitMix random(1);
  for (size_t round = 0; round < 60; ++round) {
    const SparseCode code(random_tree(random, 1 + random.below(4)));
    const size_t n = code.shape().n;
    const bool is_min_sum = round % 2 == 0;
    const MessageRule rule{.kind = is_min_sum ? MessageRule::Kind::min_sum : MessageRule::Kind::sum_product,
                           .steps_per_llr = Rounding::kStepsOfAnLlr,
                           .flooding = round % 4 < 2,
                           .iterations = 6};
    const size_t lane = random.below(kLanes);
    std::vector<PerLane<float>> llrs(n);
    std::vector<PerLane<float>> extrinsic(n);
    std::vector<Row> bits(n);
    Reals plain;
    for (PerLane<float>& llr : llrs) plain.push_back(llr[lane] = static_cast<float>(random.below(160)) / 16 - 5);
    GraphBeliefs beliefs{.bits = bits, .extrinsic = extrinsic};
    pass_messages(code.checks(), rule, SoftValues(llrs), Row::filled(true), beliefs);
    const Reals exact = exact_extrinsic(plain, all_codewords(code), is_min_sum);
    for (size_t i = 0; i < n; ++i) REQUIRE_THAT(extrinsic[i][lane], WithinAbs(exact[i], is_min_sum ? 1e-6 : 0.04));
  }
}

TEST_CASE("belief propagation loses the same words as a plain decoder in doubles") {
  const auto scaled = [](const Reals& others) { return 0.75 * least_rule(others); };
  const auto offset_by = [](double offset) {
    return [=](const Reals& others) {
      return std::copysign(std::max(0.0, std::abs(least_rule(others)) - offset), least_rule(others));
    };
  };
  for (const auto& [decoder, plain] : std::vector<std::pair<const char*, PlainDecoder>>{
           {R"("type": "sum_product")", {tanh_rule}},
           {R"("type": "sum_product", "schedule": "flooding")", {tanh_rule, true}},
           {R"("type": "min_sum", "scale": 0.75)", {scaled}},
           {R"("type": "min_sum")", {offset_by(0.375)}},
           {R"("type": "min_sum", "offset": 0.5)", {offset_by(0.5)}},
           {R"("type": "min_sum", "schedule": "flooding", "scale": 1, "offset": 0.5)", {offset_by(0.5), true}}}) {
    CAPTURE(decoder);
    const Codec codec = regular_code_with(decoder);
    size_t lost = 0;
    size_t differing = 0;
    for (const NoisyWord& one : decode_noisy(codec, 0.72)) {
      const std::optional<Word> word = plain.decode(as_sparse(*codec.code)->checks(), one.llrs, kIterations);
      lost += word != one.sent ? 1 : 0;
      differing += word != one.word ? 1 : 0;
    }
    CHECK(lost > 100);
    CHECK(differing <= lost / 20);
  }
}

TEST_CASE("the fixed-point model is that of the manual, to the bit") {
  for (const auto& [bits, step] : {std::pair(3, 1.0), std::pair(5, 0.5), std::pair(6, 0.125)}) {
    const double most = (1 << (bits - 1)) - 1;
    const auto rule = [&](const Reals& others) {
      const double least = std::abs(least_rule(others));
      return std::copysign(std::min(most, least - std::round(least / 4)), least_rule(others));
    };
    const PlainDecoder plain{rule};
    const Codec codec =
        regular_code_with(fmt::format(R"("type": "min_sum", "scale": 0.75, "bits": {}, "step": {})", bits, step));
    for (NoisyWord& one : decode_noisy(codec, 0.85)) {
      for (double& llr : one.llrs) llr = std::clamp(std::round(llr / step), -most, most);
      REQUIRE(plain.decode(as_sparse(*codec.code)->checks(), one.llrs, kIterations) == one.word);
    }
  }
}

TEST_CASE("peeling fails exactly where the erasures hold a stopping set") {
  SplitMix random(2);
  const Codec codec = parse_codec("ldpc_random:n=12,dv=2,dc=4,decoder=peeling");
  const SparseMatrix& checks = as_sparse(*codec.code)->checks();
  std::vector<bool> is_stuck(1 << 12);
  for (size_t set = 1; set < is_stuck.size(); ++set) {
    Received received{codec.code->encode(random_word(random, 2, codec.code->shape().k))};
    const Word sent = received.symbols;
    bool stops = true;
    for (size_t row = 0; row < checks.rows(); ++row)
      stops &= std::ranges::count_if(checks[row], [&](size_t bit) { return (set >> bit & 1) != 0; }) != 1;
    for (size_t bit = 0; bit < 12; ++bit) {
      if ((set >> bit & 1) == 0) continue;
      stops |= is_stuck[set ^ size_t{1} << bit];
      received.symbols[bit] = 0;
      received.erasures.push_back(bit);
    }
    is_stuck[set] = stops;
    REQUIRE(codec.decoder->decode(received) == (stops ? std::nullopt : std::optional(sent)));
  }
}

TEST_CASE("Gallager's algorithm B corrects any one error where no two checks share two bits") {
  const Codec codec = regular_code_with(R"("type": "gallager_b")");
  SplitMix random(3);
  const Word sent = codec.code->encode(random_word(random, 2, codec.code->shape().k));
  for (size_t bit = 0; bit < sent.size(); ++bit) {
    Received received{sent};
    received.symbols[bit] ^= 1;
    REQUIRE(codec.decoder->decode(received) == sent);
  }
}

TEST_CASE("a decoder of LLRs never takes a channel's values for them, through any wrapper") {
  const std::string name =
      GENERATE("ldpc_wifi:n=648,rate=1/2", "polar:n=64,k=32", "turbo:k=40",
               R"({"type": "puncture", "positions": [3], "code": {"type": "ldpc_wifi", "n": 648, "rate": "1/2"}})",
               R"({"type": "interleave", "depth": 2, "code": {"type": "polar", "n": 64, "k": 32}})");
  const Codec codec = parse_codec(name);
  const Shape& shape = codec.code->shape();
  const auto decode = [&](Input kind) {
    Scratch scratch;
    const Batch words{.bits = scratch.zero_rows(shape.trial_length()),
                      .soft = {scratch.array<PerLane<float>>(shape.trial_length()), kind}};
    for (PerLane<float>& bit : words.soft) bit.slots.fill(1);
    codec.decode(words, {scratch.batch(shape.trial_message_length(), 1), scratch.rows(shape.words_per_trial)});
  };
  CHECK_NOTHROW(decode(Input::llrs));
  CHECK_THROWS_AS(decode(Input::values), std::logic_error);
}

TEST_CASE("a window decides each position as a plain decoder in doubles does") {
  for (const bool flooding : {false, true}) {
    const Codec codec = parse_codec(fmt::format(
        R"({{"type": "ldpc_protograph", "protograph": [[1, 1], [1, 1], [1, 1]], "memory": 2, "length": 9, "lifting": 9,
            "decoder": {{"type": "min_sum", "scale": 1, "window": 4, "iterations": 3, "schedule": "{}"}}}})",
        flooding ? "flooding" : "layered"));
    const auto& code = dynamic_cast<const CoupledCode&>(*codec.code);
    size_t failures = 0;
    for (const SoftTrial& trial : soft_trials(codec, 0.6, 80)) {
      const Word word = PlainDecoder{least_rule, flooding}.decode_in_window(code, trial.llrs, 4, 3);
      CHECK(trial.decoded == code.encode(code.message_of(word)));
      CHECK(trial.failed == (trial.decoded != word));
      failures += trial.failed ? 1 : 0;
    }
    CHECK((failures > 8 && failures < 72));
  }
}

TEST_CASE("osd after other beliefs finds the likeliest word within its order of their information set") {
  const std::shared_ptr<const Code> code = parse_code("bch:n=15,k=7");
  const Matrix codewords = all_codewords(*code);
  SplitMix random(1);
  for (size_t round = 0; round < 300; ++round) {
    const size_t order = round % 4;
    Arguments arguments;
    arguments.set("osd", static_cast<int64_t>(order));
    Received received;
    std::vector<float> beliefs;
    for (size_t i = 0; i < 15; ++i) {
      received.soft.push_back(static_cast<float>(random.below(2001)) - 1000.5F);
      received.symbols.push_back(received.soft[i] < 0 ? 1 : 0);
      beliefs.push_back(received.soft[i] + static_cast<float>(random.below(1501)) - 750 + static_cast<float>(i) / 64);
    }
    Positions surest = complement({}, 15);
    std::ranges::sort(surest, std::greater<>(), [&](size_t i) { return std::abs(beliefs[i]); });
    Positions information;
    for (const size_t position : surest) {
      information.push_back(position);
      std::set<Word> patterns;
      for (size_t i = 0; i < codewords.rows(); ++i) patterns.insert(pick(codewords[i], information));
      if (patterns.size() < size_t{1} << information.size()) information.pop_back();
    }
    const Reals llrs(received.soft.begin(), received.soft.end());
    double least = INFINITY;
    for (size_t i = 0; i < codewords.rows(); ++i) {
      const auto differs = [&](size_t j) { return (codewords[i][j] != 0) != (beliefs[j] < 0); };
      if (std::cmp_less_equal(std::ranges::count_if(information, differs), order))
        least = std::min(least, cost_of(llrs, codewords[i]));
    }
    CHECK(cost_of(llrs, OrderedStatistics(*code, arguments, "osd").search(received, beliefs).word) == least);
  }
}

}  // namespace fecsim
