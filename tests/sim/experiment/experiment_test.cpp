#include "sim/experiment/stop_rule.hpp"
#include "tests/sim/experiment/support.hpp"

namespace fecsim {
namespace {

using Texts = std::vector<std::string>;

Texts labels_of(const Plan& plan) {
  Texts labels;
  for (const Curve& curve : plan.curves) labels.push_back(curve.label);
  return labels;
}

StopRule stop_of(const std::string& stop) { return plan_of(kHamming, kBsc, R"("stop": )" + stop).curves.at(0).stop; }

TEST_CASE("every code meets every channel, in the order written") {
  const Plan plan =
      plan_of(R"({"type": "uncoded", "k": 5}, {"type": "hadamard", "n": [16, 32], "decoder": ["bounded", "ml"]})",
              R"({"type": "bsc", "p": {"from": 0.01, "to": 0.2, "step": 0.01}}, {"type": "bec", "p": 0.5})");
  CHECK(labels_of(plan) == Texts{"uncoded [5,5,1], bsc", "uncoded [5,5,1], bec", "hadamard [16,5,8], bounded, bsc",
                                 "hadamard [16,5,8], bounded, bec", "hadamard [16,5,8], ml, bsc",
                                 "hadamard [16,5,8], ml, bec", "hadamard [32,6,16], bounded, bsc",
                                 "hadamard [32,6,16], bounded, bec", "hadamard [32,6,16], ml, bsc",
                                 "hadamard [32,6,16], ml, bec"});
  REQUIRE(plan.curves[0].points.size() == 20);
  CHECK(plan.curves[0].points[4].x == 0.05);
  CHECK(plan.curves[1].channel_json == R"({"type":"bec","p":[0.5]})");
  CHECK(plan.curves[2].codec.code == plan.curves[4].codec.code);
  CHECK(plan.curves[4].codec.decoder_name == "ml");
  CHECK(plan.seed == 0);
  CHECK(plan.confidence == 0.95);
}

TEST_CASE("labels show what tells curves apart, and no two are equal") {
  CHECK(labels_of(plan_of(R"({"type": "hamming", "r": 3, "layout": ["systematic", "positional"]})")) ==
        Texts{"hamming [7,4,3], layout=systematic", "hamming [7,4,3], layout=positional"});
  CHECK(labels_of(plan_of(R"({"type": "golay", "decoder": {"type": "bounded", "t": {"from": 1, "to": 2}}})")) ==
        Texts{"golay [23,12,7], bounded, t=1", "golay [23,12,7], bounded, t=2"});
  CHECK(labels_of(plan_of(R"({"type": "golay", "label": "G", "extended": [false, true], "decoder": "detect"})")) ==
        Texts{"G, extended=false", "G, extended=true"});
  CHECK(labels_of(plan_of(R"({"type": "golay", "label": "G", "decoder": ["detect", "bounded"]})")) ==
        Texts{"G, detect", "G, bounded"});
  CHECK(labels_of(plan_of(R"({"type": "golay"}, {"type": "golay"})")) ==
        Texts{"golay [23,12,7]", "golay [23,12,7] #2"});
}

TEST_CASE("the axis is the swept number, or the one that x names") {
  const auto axis_of = [](const char* channel) { return plan_of(kHamming, channel).curves.at(0).x_name; };
  CHECK(axis_of(R"({"type": "burst", "length": 3, "p": [0.5, 1]})") == "p");
  CHECK(axis_of(R"({"type": "burst", "length": [3], "p": [0.5, 1]})") == "p");
  CHECK(axis_of(R"({"type": "burst", "p": 1, "length": 3})") == "length");
  CHECK(axis_of(R"({"type": "burst", "length": 3, "x": "P"})") == "p");

  const Plan plan = plan_of(kHamming, R"({"type": "burst", "length": [2, 3, 4], "p": [0.5, 1], "x": "length"})");
  CHECK(labels_of(plan) == Texts{"hamming [7,4,3], burst, p=0.5", "hamming [7,4,3], burst, p=1"});
  CHECK(plan.curves.at(1).points.at(2).x == 4);
  CHECK_THAT(plan_refusal(kHamming, R"({"type": "burst", "length": [2, 3], "p": [0.5, 1]})"),
             mentions(R"("x": "length")"));
  CHECK_THAT(plan_refusal(kHamming, R"({"type": "burst", "length": 2, "x": "erase"})"), mentions("channels[0].x: "));
}

TEST_CASE("only a stop with neither target nor cap gets the defaults") {
  for (const StopRule& rule : {plan_of(kHamming).curves[0].stop, stop_of(R"({"min_words": 5, "until_wer": 1e-6})")}) {
    CHECK(rule.word_errors == 1000);
    CHECK(rule.max_seconds == 60);
  }
  CHECK_FALSE(stop_of(R"({"bit_errors": 5})").max_seconds);
  CHECK_FALSE(stop_of(R"({"max_words": 1e9})").word_errors);
  CHECK(stop_of(R"({"MAX_WORDS": 9007199254740993.0})").max_words == 9007199254740993U);
}

TEST_CASE("a code's own stop replaces the file's") {
  const Plan plan = plan_of(R"({"type": "golay", "stop": {"max_words": 7}}, {"type": "golay"})", kBsc,
                            R"("stop": {"word_errors": 5})");
  CHECK(plan.curves.at(0).stop.max_words == 7);
  CHECK_FALSE(plan.curves.at(0).stop.word_errors);
  CHECK(plan.curves.at(1).stop.word_errors == 5);
}

TEST_CASE("a code with no bit counts cannot stop on bit errors") {
  struct Ternary : Code {
    Ternary() : Code({.q = 3, .n = 2, .k = 2}) {}
    Word encode(WordView message) const override { return {message.begin(), message.end()}; }
    Word message_of(WordView word) const override { return encode(word); }
  };
  const auto procedure = experiment::read_procedure(experiment::parse_json(R"({"stop": {"bit_errors": 1}})"), "");
  CHECK_THAT(refusal([&] { procedure.stop_for(Ternary()); }), mentions("stop.bit_errors: "));
}

TEST_CASE("a refusal names the place, the value and the way out") {
  const std::pair<const char*, const char*> codes[] = {
      {R"({"type": "haming"})", R"(codes[0].type: unknown code "haming"; did you mean "hamming"?)"},
      {R"({"type": "golay", "extnded": true})", R"(codes[0].extnded: unknown key "extnded"; did you mean "extended"?)"},
      {R"({"type": "golay", "extended": 1})", "codes[0].extended: expected true or false, but found 1"},
      {R"({"type": "golay"}, {"type": "hamming"})", R"(codes[1]: "r")"},
      {R"({"type": "hamming", "r": [3, 6000]})", "codes[0].r[1]: 6000 is out of range; give an integer from"},
      {R"({"type": "hamming", "r": "3,0"})", "decimal comma"},
      {R"({"type": "golay", "decoder": ["ml", "bonded"]})", R"(codes[0].decoder[1]: unknown decoder "bonded")"},
      {R"({"type": "golay", "decoder": {"type": "bounded", "t": 9}})", "codes[0].decoder"},
      {R"({"type": "golay", "label": "a\u001b[2J"})", "control character"},
      {"24", R"(codes[0]: expected a code with a "type")"},
      {"", "codes: the list [] is empty"},
  };
  for (const auto& [text, message] : codes) CHECK_THAT(plan_refusal(text), mentions(message));

  const std::pair<const char*, const char*> rest[] = {
      {R"("seed": -1)", "seed: -1 is out of range"},
      {R"("seed": 18446744073709551616)", "seed: 18446744073709551616 is out of range"},
      {R"("confidence": 95)", "confidence: 95 is out of range"},
      {R"("method": "dirct")", R"(did you mean "direct"?)"},
      {R"("stop": {"word_erors": 1})", R"(did you mean "word_errors"?)"},
      {R"("stop": {"max_seconds": 0})", "stop.max_seconds: 0 is out of range"},
      {R"("stop": {"min_words": 9, "max_words": 8})", "stop.min_words: 9 is above max_words, 8"},
      {R"("$schema": "anything")", "accepted"},
  };
  for (const auto& [text, message] : rest) CHECK_THAT(plan_refusal(kHamming, kBsc, text), mentions(message));

  CHECK_THAT(plan_refusal(R"({"type": "hamming", "r": [4, 3]})", R"({"type": "burst", "length": 9})"),
             mentions("(with codes[0], hamming [7,4,3])"));
  CHECK(plan_refusal(R"({"type": ")" + std::string(100'000, 'a') + "\"}").size() < 1000);
  const TemporaryFolder folder;
  const auto file = folder.write("sweep.json", experiment_text(kHamming, R"({"type": "bsc", "p": 1.5})"));
  CHECK_THAT(refusal([&] { load_experiment(file); }), mentions("sweep.json: channels[0].p: 1.5 is out of range"));
}

TEST_CASE("the whole file is checked and sized before any code is made") {
  const std::string impossible = R"({"type": "hamming", "r": 3, "k": 5})";
  CHECK_THAT(plan_refusal(impossible), mentions("codes[0].k: "));
  CHECK_THAT(plan_refusal(impossible + R"(, {"type": "golay", "n": 1})"), mentions("codes[1].n: "));
  CHECK_THAT(plan_refusal(impossible + R"(, {"type": "uncoded", "k": {"from": 1, "to": 2000}})"),
             mentions("2001 curves"));
  CHECK_THAT(
      plan_refusal(impossible + "," + kHamming, R"({"type": "bsc", "p": {"from": 0, "to": 1, "count": 100001}})"),
      mentions("200002 points"));
}

TEST_CASE("the short form, JSON and a file name the same code") {
  const std::string expected = parse_codec(R"({"type": "hamming", "r": 3, "decoder": "ml"})").json;
  const TemporaryFolder folder;
  CHECK(parse_codec("hamming:r=3,decoder=ml").json == expected);
  CHECK(parse_codec(R"(Hamming: R = 3.0, decoder={"type": "ML"},)").json == expected);
  CHECK(parse_codec(folder.write("code.json", expected)).json == expected);
  CHECK(parse_code("golay")->shape().n == 23);
  CHECK(parse_code("golay:extended")->shape().n == 24);
  CHECK(parse_code(R"(linear:generator=["101","011"],label="a,]\"")")->shape().k == 2);
  CHECK(parse_code("linear:parity_check=" + folder.write("h.txt", "1111").string())->shape().k == 3);
  CHECK(parse_channel("bsc:p=.5", {parse_code("golay")->shape()}) != nullptr);
}

TEST_CASE("a single code or channel cannot be swept, and its slips are named") {
  const std::pair<const char*, const char*> cases[] = {
      {"hamming:r=[3,4]", "code.r: this gives 2 values"},
      {R"(golay:decoder=["ml","detect"])", "code.decoder: this lists 2 decoders"},
      {"haming:r=3", R"(did you mean "hamming"?)"},
      {"hamming:3", "expected name=value"},
      {"hamming:r=", "code.r: there is no value"},
      {"hamming:r=3,R=4", "given twice"},
      {"linear:generator=[1 0 1,0 1 1]", "single quotes"},
      {"gone.json", "gone.json: cannot be opened"},
      {"", "unknown code"},
  };
  for (const auto& bad : cases) CHECK_THAT(refusal([&] { parse_code(bad.first); }), mentions(bad.second));
  CHECK_THAT(refusal([] { parse_channel("bsc:p=[0.1,0.2]", {}); }), mentions("channel.p: this gives 2 values"));
}

}  // namespace
}  // namespace fecsim
