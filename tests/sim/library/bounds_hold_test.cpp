// No rate may lie on the wrong side of a stored bound that applies to it, whoever wrote the code, decoder or channel.
#include <fecsim/parts.hpp>

#include "channels/awgn.hpp"
#include "channels/bit_channel.hpp"
#include "codes/core/split_mix.hpp"
#include "sim/engine/warnings.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/simulation.hpp"

namespace fecsim {
namespace {

// A user's soft channel, with the law of its signs; or a hard one that overstates its noise.
class OwnChannel : public Channel {
 public:
  OwnChannel(const Link& link, const Arguments& arguments)
      : noise_(parse_channel(fmt::format("awgn:esn0_db={}", 10 * std::log10(arguments.real("esn0"))), link)),
        lies_(arguments.flag("lies")) {
    require_bits(link, BitChannel::Hit::flips, arguments);
  }
  void transmit(const Batch& words, RandomStream& random) const override { noise_->transmit(words, random); }
  Damage worst_damage() const override { return noise_->worst_damage(); }
  NoiseLaw law() const override { return lies_ ? IndependentHits{.p_error = 0.3} : noise_->law(); }
  bool gives_soft_values() const override { return !lies_; }

 private:
  std::shared_ptr<const Channel> noise_;
  bool lies_;
};

class OwnDecoder : public Decoder {
 public:
  explicit OwnDecoder(std::shared_ptr<const Decoder> inner) : inner_(std::move(inner)) {}
  std::optional<Word> decode(const Received& received) const override { return inner_->decode(received); }
  Input input() const override { return inner_->input(); }

 private:
  std::shared_ptr<const Decoder> inner_;
};

void add_own_parts() {
  add_channel({{"own",
                "",
                {Parameter::real("esn0", "", 0.01, 100), Parameter::flag("lies", "")},
                R"({"type": "own", "esn0": 1})"},
               [](const Link& link, Arguments& arguments) { return std::make_unique<OwnChannel>(link, arguments); }});
  add_code({{"own", "", {}, R"({"type": "own"})"}, [](Arguments&) { return linear_code(2, {{1, 1, 1, 1, 1}}); }});
  add_decoder({{"own", "", {}, R"("own")"}, [](const Code& code, Arguments&) {
                 if (parameters_of(code) != "[5,1,5]" || code.shape().q != 2)
                   refuse("it is for the binary repetition code");
                 return std::make_unique<OwnDecoder>(decoder_named("repetition:n=5,decoder=ml"));
               }});
}

std::string random_code(SplitMix& random) {
  const size_t n = 4 + random.below(12);
  const size_t k = 1 + random.below(n - 1);
  const std::array families{
      fmt::format(R"("type": "random_linear", "q": {}, "n": {}, "k": {})", 2 + random.below(3), std::min<size_t>(n, 9),
                  1 + k % 4),
      fmt::format(R"("type": "reed_solomon", "q": 16, "n": {}, "k": {})", n, k),
      fmt::format(R"("type": "reed_solomon", "q": 256, "n": {}, "k": {})", 13 * n, 13 * n - 2 * k),
      fmt::format(R"("type": "bch", "n": 63, "t": {})", 1 + k % 7),
      fmt::format(R"("type": "repetition", "q": {}, "n": {})", 2 + random.below(4), n),
      fmt::format(R"("type": "interleave", "code": "hamming:r=3", "depth": {})", k),
      std::string(R"("type": "concatenate", "outer": "reed_solomon:q=16,n=5,k=2", "inner": "parity:k=2")"),
      std::string(R"("type": "product", "rows": "parity:k=2", "columns": "hamming:r=3")"),
      std::string(R"("type": "nordstrom_robinson")"),
      std::string(R"("type": "golay")"),
      std::string(R"("type": "own")")};
  constexpr std::array kDecoders{"bounded", "bounded", "bounded", "ml",     "ml",        "erasure", "detect",
                                 "chase",   "osd",     "gmd",     "staged", "iterative", "own"};
  return fmt::format(R"({{{}, "decoder": "{}"}})", families[random.below(families.size())],
                     kDecoders[random.below(kDecoders.size())]);
}

std::string random_channel(SplitMix& random) {
  const double p = 0.6 * std::exp2(-static_cast<double>(random.below(20)) / 3);
  const char* erase = random.below(3) == 0 ? "true" : "false";
  const size_t count = 1 + random.below(12);
  const std::array channels{
      fmt::format(R"("type": "bsc", "p": {})", p),
      fmt::format(R"("type": "bec", "p": {})", p),
      fmt::format(R"("type": "qsc", "p": {})", p),
      fmt::format(R"("type": "z", "p": {})", p),
      fmt::format(R"("type": "error_erasure", "p_error": {}, "p_erasure": 0.1)", p),
      fmt::format(R"("type": "gilbert_elliott", "p_gb": {}, "p_bg": 0.1, "p_good": 0, "p_bad": 0.5, "erase": {})",
                  p / 8, erase),
      fmt::format(R"("type": "burst", "length": {}, "erase": {})", count, erase),
      fmt::format(R"("type": "fixed_weight", "errors": {}, "erasures": 1)", count / 3),
      fmt::format(R"("type": "cascade", "channels": [{{"type": "bsc", "p": {}}}, {{"type": "bec", "p": 0.05}}])", p),
      fmt::format(R"("type": "awgn", "esn0_db": {})", 3 - 20 * p),
      fmt::format(R"("type": "awgn", "esn0_db": {}, "bits": {})", 3 - 20 * p, 1 + count % 3),
      fmt::format(R"("type": "own", "esn0": {})", 1.3 - 2 * p)};
  return "{" + channels[random.below(channels.size())] + "}";
}

// Returns the number of bounds that applied.
size_t check_bounds(const Curve& curve, const CurveTheory& theory, const Tally& tally) {
  const Rates measured = estimate_rates(tally, curve.codec.code->shape(), 0.9999994);
  size_t applied = 0;
  for (const auto& [name, description, values] : theory.series) {
    const bool on_bits = name == "limits/shannon_ber";
    const bool on_bounded = description.find("no bounded decoder beats") != std::string::npos;
    const bool bounded = curve.codec.decoder_name == "bounded" || curve.codec.decoder_name == "detect";
    const bool is_floor = on_bits || name == "limits/converse" || (on_bounded && bounded);
    const bool is_ceiling = name == "limits/union" && curve.codec.decoder_name == "ml";
    const Estimate rate = on_bits ? *measured.ber : measured.wer;
    const std::vector<double>* exact = theory.find(on_bits ? "ber_exact" : "wer_exact");
    CAPTURE(name);
    if (is_floor) CHECK((exact != nullptr ? std::min(exact->front(), rate.high) : rate.high) >= values[0] * (1 - 1e-9));
    if (is_ceiling) CHECK(rate.low <= values[0]);
    applied += is_floor || is_ceiling ? 1 : 0;
  }
  return applied;
}

}  // namespace

TEST_CASE("no exact or measured rate lies on the wrong side of a bound that applies to it") {
  add_own_parts();
  SplitMix random(11);
  size_t applied = 0;
  for (int i = 0; i < 700; ++i) {
    const std::string code = random_code(random);
    const std::string channel = random_channel(random);
    CAPTURE(code, channel);
    Plan plan;
    try {
      plan = plan_of(code, channel, R"("max_words": 2048)");
    } catch (const InputError&) {
      continue;
    }
    const Theory theory = theory_of(plan);
    const RunState state = run_plan(plan, 1);
    applied += check_bounds(plan.curves[0], theory[0], state[0][0].tally);
    CHECK(disagreements(plan, theory, state).empty());
  }
  CHECK(applied > 700);
}

TEST_CASE("a user's soft channel gets the limits of its law only under a hard decoder") {
  add_own_parts();
  const Theory theory =
      theory_of(plan_of(R"({"type": "golay", "decoder": ["ml", "bounded"]})", R"({"type": "own", "esn0": 1})", ""));
  REQUIRE(theory[0].series.size() == 1);
  CHECK(theory[0].series[0].name == "raw_ber");
  CHECK_THAT(theory[0].absences.back().why, mentions("soft values"));
  CHECK(theory[1].find("limits/converse") != nullptr);
}

TEST_CASE("a run warns of a rate below a bound") {
  add_own_parts();
  const Plan plan = plan_of(R"({"type": "own", "decoder": "own"})", R"({"type": "own", "esn0": 1, "lies": true})",
                            R"("max_words": 2048)");
  CHECK_THAT(disagreements(plan, theory_of(plan), run_plan(plan, 1)).back(),
             mentions("below the bound limits/shannon_ber"));
}

}  // namespace fecsim
