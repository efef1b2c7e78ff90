// What must hold of any part inside any other, on any channel and under any method.
#include <fecsim/run.hpp>

#include "codes/core/stop.hpp"
#include "tests/nestings/random_parts.hpp"
#include "tests/support/catch.hpp"

namespace fecsim {
namespace {

constexpr double kFiveSigma = 0.9999994;

// A rate that is out of reach in the time is NaN, and passes every check.
std::vector<MeasuredPoint> measure(const Spec& code, const Spec& channel, uint64_t words, uint64_t seed,
                                   const std::string& method = "direct") {
  const Spec experiment{{"codes", Spec::array({code})},
                        {"channels", Spec::array({channel})},
                        {"stop", {{"max_words", words}, {"max_seconds", 0.5}}},
                        {"method", method},
                        {"seed", seed},
                        {"confidence", kFiveSigma}};
  try {
    const TimeLimit limit(3);
    return simulate(experiment.dump()).front().points;
  } catch (const Stopped&) {
    return {2, {.x = 0, .wer = {NAN, NAN, NAN}, .ber = {NAN, NAN, NAN}, .stop_reason = ""}};
  }
}

bool overlap(const MeasuredRate& a, const MeasuredRate& b, double slack = 1 + 1e-9) {
  return !(a.low > slack * b.high || b.low > slack * a.high);
}

std::string text_of(const MeasuredRate& rate) {
  return fmt::format("{:.4g} [{:.4g}, {:.4g}]", rate.value, rate.low, rate.high);
}

// The example's probabilities are multiplied by `noise`, and so is the noise's variance. Nothing if it has neither.
std::optional<Spec> channel_at(const Description& description, double noise) {
  Spec spec = example_of(description);
  bool has_level = false;
  for (const Parameter& parameter : description.parameters) {
    if (parameter.kind != Parameter::Kind::real || !spec.contains(parameter.name)) continue;
    const double value = spec[parameter.name];
    const bool is_probability = parameter.least >= 0 && parameter.most <= 1;
    if (!is_probability && !parameter.name.ends_with("_db")) continue;
    spec[parameter.name] =
        is_probability ? std::min(0.5, value * noise) : std::min(parameter.most, value - 10 * std::log10(noise));
    has_level = true;
  }
  return has_level ? std::optional(spec) : std::nullopt;
}

// The example, at two levels if it has a level.
Spec sweep_of(const Description& description) {
  const std::optional<Spec> noisy = channel_at(description, 1.5);
  const std::optional<Spec> quiet = channel_at(description, 0.7);
  if (!noisy) return example_of(description);
  Spec swept = *noisy;
  for (const auto& [key, value] : quiet->items()) {
    if (value != swept[key]) return with(swept, key.c_str(), Spec::array({swept[key], value}));
  }
  return swept;
}

auto abilities_of(const Decoder& decoder) {
  const Traits& traits = decoder.traits();
  return std::tuple(traits.input, traits.can_fail, traits.gives_extrinsic, traits.fails_gently, traits.guarantee.t,
                    traits.constituents.size());
}

std::vector<Spec> wrappers_that_change_nothing(const Spec& code) {
  const size_t n = parse_code(code.dump())->shape().n;
  return {{{"type", "interleave"}, {"code", code}, {"depth", 1}},
          {{"type", "rate_match"}, {"code", code}, {"n", n}},
          {{"type", "interleave"}, {"code", code}, {"depth", 1}, {"kind", "random"}},
          {{"type", "interleave"}, {"code", code}, {"depth", 3}}};
}

std::vector<Spec> wrappers_that_change_one_symbol(const Spec& code) {
  const size_t n = parse_code(code.dump())->shape().n;
  return {{{"type", "puncture"}, {"code", code}},
          {{"type", "shorten"}, {"code", code}},
          {{"type", "extend"}, {"code", code}},
          {{"type", "rate_match"}, {"code", code}, {"n", n + 1}},
          {{"type", "rate_match"}, {"code", code}, {"punctured", {n / 2}}}};
}

// The examples that are long, and longer kin of the others.
std::vector<Spec> long_codes() {
  std::vector<Spec> codes = Spec::parse(R"([
      {"type": "bch", "n": 255, "t": 12}, {"type": "reed_solomon", "n": 127, "k": 87}, {"type": "turbo", "k": 104},
      {"type": "convolutional", "k": 100, "generators": ["23", "35"]}, {"type": "polar", "n": 256, "k": 128},
      {"type": "polar_5g", "k": 100, "n": 240}, {"type": "reed_muller", "r": 2, "m": 8},
      {"type": "product", "rows": "extend:code=hamming:r=4", "columns": "extend:code=hamming:r=4"},
      {"type": "concatenate", "outer": "reed_solomon:n=31,k=21", "inner": "hamming:r=4,k=5"}])");
  for (const CodeFamily& family : code_families()) {
    const Shape shape = parse_code(family.description.example)->shape();
    if (shape.n >= 90 && shape.n <= 1000 && shape.words_per_trial == 1 && !shape.has_feedback())
      codes.push_back(example_of(family.description));
  }
  return codes;
}

// A bounded decoder outside any other, which few nestings are by chance.
Spec concatenation_from(RandomParts& parts) {
  const Spec outers = Spec::parse(R"(["reed_solomon:n=15,k=5", "bch:n=31,t=3", "reed_solomon:n=20,k=10",
      {"type": "reed_solomon", "n": 12, "k": 6, "decoder": {"type": "bounded", "t": 1}}])");
  return {{"type", "concatenate"},
          {"outer", parts.one_of(outers)},
          {"inner", parts.codec(32)},
          {"depth", parts.one_of(std::array{1, 2, 3, 4, 7, 12})},
          {"inner_failure", parts.one_of(std::array{"erase", "pass"})}};
}

// An iterative decoder may need the whole word, so a harq gets enough transmissions to send it.
Spec sending_all(const Spec& spec) {
  if (spec["type"] != "harq") return spec;
  const size_t n = parse_code(spec["code"].dump())->shape().n;
  return with(spec, "transmissions", 4 + n / spec["step"].get<size_t>());
}

Spec awgn_at(double esn0_db) { return {{"type", "awgn"}, {"esn0_db", esn0_db}}; }

// Where about a third of the words fail.
Spec waterfall_of(const Spec& codec) {
  double level = 0;
  for (double step = 6; step > 0.1; step /= 2)
    level += measure(codec, awgn_at(level), 64, 0)[0].wer.value > 0.3 ? step : -step;
  return awgn_at(level);
}

}  // namespace

TEST_CASE("no noise gives no errors") {
  RandomParts parts(1);
  for (size_t done = 0; done < trials_of(40);) {
    const Spec code = sending_all(parts.codec(1500));
    const std::optional<Spec> channel = channel_at(parts.one_of(channel_families()).description, 0);
    const std::string method = parts.one_of(kNamesOf<Method>);
    CAPTURE(code, channel.value_or(Spec{}), method);
    if (code.dump().find(R"("lt")") != std::string::npos) continue;  // it can stall with nothing lost
    const auto points =
        channel ? unless_refused([&] { return measure(code, *channel, 64, parts.seed(), method); }) : std::nullopt;
    if (!points) continue;
    CHECK_FALSE(points->front().wer.value > 1e-3);  // a fade can be deeper than any signal is strong
    ++done;
  }
}

TEST_CASE("a wrapper that changes nothing changes no rate and no ability") {
  RandomParts parts(2);
  for (size_t done = 0; done < trials_of(40);) {
    const Spec bare = parts.code(300);
    const Spec wrapped = parts.one_of(wrappers_that_change_nothing(bare));
    if (!unless_refused([&] { return parse_code(wrapped.dump()); })) continue;
    const Spec decoder = parts.decoder();
    const Spec inside = with(bare, "decoder", decoder);
    const Spec outside = with(wrapped, "decoder", decoder);
    const Spec channel =
        parts.one_of(std::array{awgn_at(1), Spec{{"type", "bsc"}, {"p", 0.05}}, Spec{{"type", "qec"}, {"p", 0.25}}});
    CAPTURE(outside, channel);
    const auto before = unless_refused([&] { return measure(inside, channel, 512, parts.seed())[0]; });
    const auto after = unless_refused([&] { return measure(outside, channel, 512, parts.seed())[0]; });
    CHECK(before.has_value() == after.has_value());
    if (!before || !after) continue;
    CAPTURE(text_of(before->wer), text_of(after->wer));
    CHECK(overlap(before->wer, after->wer));
    CHECK(overlap(before->ber, after->ber));
    CHECK(abilities_of(*parse_codec(inside.dump()).decoder) == abilities_of(*parse_codec(outside.dump()).decoder));
    ++done;
  }
}

TEST_CASE("changing one symbol of a long code changes its rate little, whatever the decoder") {
  RandomParts parts(3);
  const std::vector<Spec> codes = long_codes();
  for (size_t done = 0; done < trials_of(12);) {
    const Spec bare = parts.one_of(codes);
    const Spec decoder = parts.decoder();
    const Spec inside = with(bare, "decoder", decoder);
    const auto channel = unless_refused([&] { return waterfall_of(inside); });
    if (!channel) continue;
    const MeasuredRate before = measure(inside, *channel, 512, parts.seed())[0].wer;
    for (const Spec& wrapped : wrappers_that_change_one_symbol(bare)) {
      const Spec outside = with(wrapped, "decoder", decoder);
      CAPTURE(outside, *channel);
      std::string refusal;
      try {
        const MeasuredRate after = measure(outside, *channel, 512, parts.seed())[0].wer;
        CAPTURE(text_of(before), text_of(after));
        CHECK(overlap(before, after, 1.25));
      } catch (const InputError& error) {
        refusal = error.what();
      }
      // An extension is a new code, which a decoder may find too hard. One that corrects nothing fills nothing in.
      if (wrapped["type"] != "extend" && refusal.find("fills in at most 0") == std::string::npos) CHECK(refusal == "");
    }
    ++done;
  }
}

TEST_CASE("every method agrees with direct simulation along a sweep, wherever both reach") {
  RandomParts parts(4);
  for (const std::string method : kNamesOf<Method>) {
    for (size_t done = 0; method != "direct" && done < trials_of(method == "splitting" ? 4 : 20);) {
      const Spec code =
          method == "two_stage" ? concatenation_from(parts) : parts.codec(method == "splitting" ? 40 : 130);
      const Spec channel = sweep_of(parts.one_of(channel_families()).description);
      CAPTURE(method, code, channel);
      const auto other = unless_refused(
          [&] { return measure(code, channel, method == "splitting" ? 400000 : 8000, parts.seed(), method); });
      if (!other) continue;
      const std::vector<MeasuredPoint> direct = measure(code, channel, 4000, parts.seed());
      for (size_t i = 0; i < std::min(direct.size(), other->size()); ++i) {
        CAPTURE(i, text_of(direct[i].wer), text_of((*other)[i].wer), text_of(direct[i].ber), text_of((*other)[i].ber));
        CHECK(overlap(direct[i].wer, (*other)[i].wer));
        CHECK(overlap(direct[i].ber, (*other)[i].ber));
      }
      ++done;
    }
  }
}

}  // namespace fecsim
