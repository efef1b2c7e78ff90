#include <set>

#include "channels/registry.hpp"
#include "codes/combine/registry.hpp"
#include "sim/experiment/canonical.hpp"
#include "tests/sim/experiment/support.hpp"

namespace fecsim::experiment {
namespace {

std::pair<uint64_t, uint64_t> keys_of(const std::string& code, const std::string& channel = kBsc) {
  const Point point = plan_of(code, channel).curves.at(0).points.back();
  return {point.stream_key, point.identity};
}

// Results files are matched by these. If this test fails, the change is wrong, not the numbers.
TEST_CASE("stream keys and identities never change") {
  const std::string code = R"({"type": "linear", "generator": ["101", "011"], "decoder": "ml"})";
  const auto [stream_key, identity] = keys_of(code, R"({"type": "bsc", "p": 0.05})");
  CHECK(stream_key == 0xC61A5C1FD7049FE3U);
  CHECK(identity == 0x9D26965DD6F7EEFCU);
  CHECK(keys_of(code, R"({"type": "bsc", "p": 1e-12})").first == 0xB7CB0E3F8FC99EB0U);
}

TEST_CASE("keys follow values, not their spelling or their neighbours") {
  CHECK(keys_of(kHamming) ==
        keys_of(R"({"R": 3.0, "label": "mine", "Type": "HAMMING", "q": 2, "decoder": "bounded"})"));
  CHECK(keys_of(kHamming) == keys_of(kHamming, R"({"type": "bsc", "p": {"from": 0.01, "to": 1e-1, "step": 0.01}})"));
  CHECK(keys_of(kHamming, R"({"type": "bsc", "p": 0})") == keys_of(kHamming, R"({"type": "bsc", "p": -0.0})"));
  CHECK(keys_of(kHamming, R"({"type": "bsc", "p": 1})") == keys_of(kHamming, R"({"type": "bsc", "p": 1.0})"));
}

TEST_CASE("a new parameter at its default, or a new order of parameters, changes no key") {
  const Parameter n = Parameter::integer("n", "", 1, 9);
  const Parameter k = Parameter::integer("k", "", 1, 9);
  const Description before{"code", "", {n, k}, ""};
  const Description after{"code", "", {k, Parameter::flag("new", ""), n}, ""};
  Arguments arguments;
  arguments.set("n", int64_t{7});
  arguments.set("k", int64_t{4});
  arguments.set("new", false);
  CHECK(key_of(before, arguments) == key_of(after, arguments));
  arguments.set("new", true);
  CHECK(key_of(before, arguments) != key_of(after, arguments));
}

TEST_CASE("decoders share their noise, and no two points share an identity") {
  const Plan plan = plan_of(R"({"type": "hamming", "r": [3, 4], "decoder": ["bounded", "detect"]})",
                            R"({"type": "bsc", "p": {"from": 0, "to": 1, "count": 2500}})");
  std::set<uint64_t> stream_keys;
  std::set<uint64_t> identities;
  for (const Curve& curve : plan.curves) {
    for (const Point& point : curve.points) {
      stream_keys.insert(point.stream_key);
      identities.insert(point.identity);
    }
  }
  CHECK(stream_keys.size() == 5000);
  REQUIRE(identities.size() == 10000);
  for (int bit = 0; bit < 64; ++bit) {
    const double ones = std::ranges::count_if(identities, [&](uint64_t key) { return (key >> bit & 1) != 0; });
    CHECK_THAT(ones, WithinAbs(5000, 5 * 50));
  }
}

void check_reads_back(const Curve& curve) {
  CAPTURE(curve.codec.json, curve.channel_json);
  const Curve again = plan_of(curve.codec.json, curve.channel_json).curves.at(0);
  CHECK(again.codec.json == curve.codec.json);
  CHECK(again.channel_json == curve.channel_json);
  CHECK(again.x_name == curve.x_name);
  REQUIRE(again.points.size() == curve.points.size());
  for (size_t i = 0; i < again.points.size(); ++i) CHECK(again.points[i].identity == curve.points[i].identity);
}

TEST_CASE("the canonical JSON of a curve reads back as the same curve") {
  for (const CodeFamily& family : code_families()) {
    const Codec codec = parse_codec(family.description.example);
    CHECK(parse_codec(codec.json).json == codec.json);
  }
  for (const ChannelFamily& family : channel_families()) {
    const bool adds = family.description.name == "arithmetic";
    const char* code = adds ? R"({"type": "an", "A": 23, "n": 11})" : R"({"type": "golay"})";
    check_reads_back(plan_of(code, family.description.example).curves.at(0));
  }
  const Plan plan = plan_of(R"({"type": "golay", "decoder": ["ml", {"type": "bounded", "t": 1}]})",
                            R"({"type": "burst", "length": [2, 3], "p": [0.5, 1], "x": "p"},
                               {"type": "burst", "length": 2, "x": "p"},
                               {"type": "gilbert_elliott", "mean_burst": 4, "mean_p": [0.01, 0.02],
                                "p_good": 0, "p_bad": 0.5})");
  for (const Curve& curve : plan.curves) check_reads_back(curve);
}

TEST_CASE("a plan's JSON reruns it with no other file") {
  Plan plan;
  {
    const TemporaryFolder folder;
    folder.write("g.csv", "1,0,1\n0,1,1\n");
    const std::string text = experiment_text(R"({"type": "linear", "generator": "g.csv"})", kBsc, R"("Seed": 1)");
    plan = load_experiment(folder.write("sweep.json", text), {.seed = UINT64_MAX});
  }
  const Plan again = parse_experiment(plan.json);
  CHECK(plan.name == "sweep");
  CHECK(again.seed == UINT64_MAX);
  CHECK(again.json == plan.json);
  CHECK(again.curves.at(0).points.at(0).identity == plan.curves.at(0).points.at(0).identity);
  CHECK(plan.curves[0].points[0].identity ==
        keys_of(R"({"type": "linear", "generator": [[1, 0, 1], "0 1 1"]})").second);
}

}  // namespace
}  // namespace fecsim::experiment
