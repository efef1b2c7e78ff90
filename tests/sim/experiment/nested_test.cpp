#include "codes/algebra/linear_code.hpp"
#include "sim/experiment/nested_code.hpp"
#include "tests/sim/experiment/support.hpp"

namespace fecsim::experiment {
namespace {

// Asks each of its parts for a decoder, and is then a copy of the first.
std::unique_ptr<Code> make_list(Arguments& arguments) {
  for (const Part& part : arguments.parts("codes")) part.decoder();
  return std::make_unique<LinearCode>(*as_linear(*arguments.parts("codes").front().code()));
}

CodeEntry list_entry(const std::string& codes) {
  static const CodeFamily family{{"list", "", {Parameter::codes("codes", "")}, ""}, make_list};
  Json json = parse_json(R"({"codes": )" + codes + "}");
  return {&family, read_grid(family.description, json, "top", {}, {})};
}

std::string extension_of(const std::string& code) { return R"({"type": "extend", "code": )" + code + "}"; }

TEST_CASE("sweeps inside a nested code make curves with distinct labels") {
  const Plan plan =
      plan_of(extension_of(R"(["golay", {"type": "hamming", "r": 3, "layout": ["systematic", "positional"]}])"));
  REQUIRE(plan.curves.size() == 3);
  CHECK(plan.curves[0].label == "extend [24,12,8] of golay [23,12,7]");
  CHECK(plan.curves[2].label == "extend [8,4,4] of hamming [7,4,3], code.layout=positional");
  CHECK(plan.curves[1].points[0].stream_key != plan.curves[2].points[0].stream_key);
}

TEST_CASE("an object, a short form and a file are the same nested code, and the plan needs no file") {
  const TemporaryFolder folder;
  std::filesystem::create_directory(folder.path() / "in");
  folder.write("in/g.txt", "101\n011\n");
  folder.write("in/code.json", R"({"type": "linear", "generator": "g.txt", "label": "mine"})");
  const auto identity = [](const Plan& plan) { return plan.curves.at(0).points.at(0).identity; };
  const Plan plan = parse_experiment(experiment_text(extension_of(R"("in/code.json")"), kBsc), folder.path());
  CHECK(plan.curves[0].label == "extend [4,2,2] of mine");
  CHECK(identity(parse_experiment(plan.json)) == identity(plan));
  CHECK(identity(plan_of(plan.curves[0].codec.json)) == identity(plan));
  CHECK(identity(plan_of(extension_of(R"("linear:generator=[[1,0,1],[0,1,1]],q=2")"))) == identity(plan));
}

TEST_CASE("faults in nested codes are refused with their whole place") {
  CHECK_THAT(plan_refusal(extension_of(R"("hamming:r=3,k=9")")), mentions("codes[0].code.k: "));
  CHECK_THAT(plan_refusal(extension_of(R"({"type": "golay", "stop": {}})")), mentions("codes[0].code.stop: "));
  CHECK_THAT(plan_refusal(extension_of(R"("golay:decoder=viterbi")")), mentions("codes[0].code.decoder: "));
  CHECK_THAT(plan_refusal(extension_of(R"({"type": "parity", "k": {"from": 1, "to": 60000}})")), mentions("limit"));
  CHECK_THAT(refusal([] { parse_code("extend:code=hamming:r=[3,4]"); }), mentions("code.code.r: this gives 2"));
  const TemporaryFolder folder;
  const auto file = folder.write("self.json", extension_of(R"("self.json")"));
  CHECK_THAT(refusal([&] { parse_code(file.string()); }), mentions("nested more than"));
}

TEST_CASE("a list of codes sweeps every combination, and shares what it has made") {
  const CodeEntry entry = list_entry(R"(["hamming:r=[3,4]", {"type": "golay", "decoder": ["ml", "detect"]}])");
  REQUIRE(entry.grid.size() == 4);
  const MadeCode with_ml = make_code(entry, 0);
  const MadeCode with_detect = make_code(entry, 1);
  CHECK(with_ml.label.text == "list [7,4,3] of hamming [7,4,3] and golay [23,12,7] (ml)");
  CHECK(with_ml.parts[1].code() == with_detect.parts[1].code());
  CHECK(&with_ml.parts[0].decoder() == &with_detect.parts[0].decoder());
  CHECK(with_detect.parts[1].decoder().guarantee().d == 1);
  CHECK(with_ml.key == with_detect.key);
  CHECK(make_codecs(with_ml)[0].decoder_key != make_codecs(with_detect)[0].decoder_key);
  CHECK(make_code(entry, 2).key != with_ml.key);

  const CodeEntry bad = list_entry(R"([{"type": "golay", "decoder": {"type": "bounded", "t": 4}}])");
  CHECK_THAT(refusal([&] { make_code(bad, 0); }), mentions("top.codes[0].decoder.t: "));
}

}  // namespace
}  // namespace fecsim::experiment
