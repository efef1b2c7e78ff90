#include "sim/theory/exact/message_errors.hpp"

#include "codes/analysis/burst_length.hpp"
#include "codes/analysis/codewords.hpp"
#include "sim/theory/exact/exact_rates.hpp"
#include "tests/support/simulation.hpp"
#include "tests/support/statistics.hpp"

namespace fecsim {
namespace {

using namespace exact;

constexpr const char* kHitsOfAllKinds = R"({"type": "bsc", "p": [0.001, 0.1]}, {"type": "bec", "p": 0.2},
    {"type": "qsc", "p": [0.002, 0.3]}, {"type": "error_erasure", "p_error": 0.05, "p_erasure": 0.1},
    {"type": "gilbert_elliott", "p_gb": 0.02, "p_bg": 0.3, "p_good": 0.001, "p_bad": 0.6})";

CurveTheory exactly(std::string_view code, std::string_view channel) {
  Theory theory(1);
  add_exact_rates(plan_of(code, channel, "", R"("method": "exact")"), theory);
  return theory[0];
}

Estimate range_of(const CurveTheory& theory, const std::string& name, size_t point = 0) {
  if (const auto* exact = theory.find(name + "_exact")) return {(*exact)[point]};
  REQUIRE(theory.find(name) != nullptr);
  return {theory.find(name)->at(point), theory.find(name + "_lo")->at(point), theory.find(name + "_hi")->at(point)};
}

}  // namespace

TEST_CASE("the bounds on miscorrection hold the rate that every pattern through the real decoder gives") {
  const char* code =
      GENERATE(R"({"type": "bch", "n": 15, "t": 3})", R"({"type": "reed_solomon", "n": 5, "k": 1, "q": 8})",
               R"({"type": "reed_solomon", "n": 5, "k": 2, "q": 8, "decoder": ["bounded", "detect"]})",
               R"({"type": "hadamard", "n": 8, "decoder": ["bounded", "detect"]})",
               R"({"type": "hamming", "r": 3, "layout": "positional"})",
               R"({"type": "linear", "q": 4, "generator": ["11230", "12011"], "decoder": ["bounded", "detect"]})");
  size_t compared = 0;
  for (const Curve& curve : plan_of(code, kHitsOfAllKinds, "", R"("seed": 1)").curves) {
    const Problem problem = problem_of(curve).value();
    const std::optional<Route> route =
        problem.erasures ? by_enumerating_all(problem) : by_enumerating_patterns(problem);
    if (!route || route->preparing_cost > 2e9) continue;
    const Formula brute_force = route->prepare();
    CurveTheory theory{.series = {{"wer_exact", "", {}}}};
    for (const Point& point : curve.points)
      theory.series[0].values.push_back(brute_force(point.channel->law())[kWordErrors]);
    for (const Unit unit : {Unit::bit, Unit::symbol}) {
      if (add_message_errors(curve, problem, unit, theory)) continue;
      for (size_t i = 0; i < curve.points.size(); ++i, ++compared) {
        CAPTURE(curve.label, i, unit);
        const Estimate range = range_of(theory, unit == Unit::bit ? "ber" : "ser", i);
        const auto truth = static_cast<double>(
            brute_force(curve.points[i].channel->law())[unit == Unit::bit ? kBitErrors : kSymbolErrors]);
        CHECK(range.low <= truth * (1 + 1e-9));
        CHECK(truth <= range.high * (1 + 1e-9));
      }
    }
  }
  CHECK(compared >= 7);
}

TEST_CASE("long bounded decoders have the bit-error rate that simulation measures") {
  const char* code =
      GENERATE(R"({"type": "reed_solomon", "n": 255, "k": 239})", R"({"type": "bch", "n": 1023, "t": 8})",
               R"({"type": "interleave", "code": "reed_solomon:n=204,k=188", "depth": 3})");
  const char* channel =
      GENERATE(R"({"type": "bsc", "p": 0.005})", R"({"type": "bec", "p": 0.01})",
               R"({"type": "gilbert_elliott", "p_gb": 0.003, "p_bg": 0.1, "p_good": 0, "p_bad": 0.5})",
               R"({"type": "gilbert_elliott", "p_gb": 0.005, "p_bg": 0.1, "p_good": 0, "p_bad": 0.5, "erase": true})");
  CAPTURE(code, channel);
  const Estimate measured = *estimate_rates(simulate(code, channel, 30000), parse_code(code)->shape(), 0.9999994).ber;
  const Estimate computed = range_of(exactly(code, channel), "ber");
  CHECK(measured.low <= computed.value);
  CHECK(computed.value <= measured.high);
  CHECK(measured.high < 1.7 * measured.low);
}

TEST_CASE("a word that is always left as received has the channel's share of wrong bits") {
  const BoundedWord word{.q = 16, .n = 9, .guarantee = {}};
  CHECK_THAT(static_cast<double>(*residue(BurstHits{10, 0.3}, word, Unit::bit)), WithinRel(10 * 0.3 / 36, 1e-12));
  CHECK_THAT(static_cast<double>(*residue(FixedHits{2, 1}, word, Unit::bit)),
             WithinRel((2 * 8.0 / 15 + 0.5) / 9, 1e-12));
}

TEST_CASE("the wrong bits that a burst leaves are those of listing every place and pattern") {
  const bool erases = GENERATE(false, true);
  const BoundedWord word{.q = 8, .n = 5, .guarantee = {.t = 1, .d = 3}};
  double wrong = 0;
  for (unsigned start = 0; start <= 15 - 8; ++start) {
    for (unsigned pattern = 0; pattern < 256; ++pattern) {
      int symbols = 0;
      for (unsigned i = 0; i < 5; ++i) symbols += (pattern << start >> 3 * i & 7) != 0 ? 1 : 0;
      const int bits = std::popcount(pattern);
      if (symbols > (erases ? 2 : 1))
        wrong += std::pow(0.3, bits) * std::pow(0.7, 8 - bits) * (erases ? 1.5 * symbols : bits);
    }
  }
  CHECK_THAT(static_cast<double>(*residue(BurstHits{8, 0.3, erases}, word, Unit::bit)),
             WithinRel(wrong / 8 / 15, 1e-12));
}

TEST_CASE("a long CRC has its rate of undetected errors") {
  // With x^8 + x^2 + x + 1, of period 127, the lightest words missed are two bits a multiple of 127 apart.
  for (const size_t k : {8192, 60000}) {
    double pairs = 0;
    for (size_t gap = 127; gap < k + 8; gap += 127) pairs += static_cast<double>(k + 8 - gap);
    const std::string code = fmt::format(R"({{"type": "crc", "polynomial": "100000111", "k": {}}})", k);
    CHECK_THAT(range_of(exactly(code, R"({"type": "bsc", "p": 1e-100})"), "uer").value,
               WithinRel(pairs * 1e-200, 1e-9));
    CHECK_THAT(range_of(exactly(code, R"({"type": "bsc", "p": 0.5})"), "uer").value, WithinRel(1.0 / 256, 1e-9));
  }
}

TEST_CASE("an exact rate is 0 only if no such error can occur") {
  const char* code = R"({"type": "reed_solomon", "n": 255, "k": 201})";
  for (const char* channel :
       {R"({"type": "bsc", "p": 1e-30})", R"({"type": "bsc", "p": 1e-300})",
        R"({"type": "gilbert_elliott", "p_gb": 0.1, "p_bg": 0.1, "p_good": 0, "p_bad": 1e-300})"}) {
    CHECK(range_of(exactly(code, channel), "wer").value == kLeastRate);
    CHECK(range_of(exactly(code, channel), "ber").value == kLeastRate);
  }
  CHECK(range_of(exactly(code, R"({"type": "bsc", "p": 0})"), "wer").value == 0);
  CHECK(range_of(exactly(code, R"({"type": "burst", "length": 100})"), "wer").value == 0);
}

TEST_CASE("the longest burst that a code detects is one short of its most compact word") {
  const std::shared_ptr<const Code> code =
      parse_code(GENERATE("crc:model=CRC-5/USB,k=8", "hamming:r=3,layout=positional", "golay:q=3",
                          "random_linear:n=14,k=6", "uncoded:k=3", "hadamard:n=8"));
  const Matrix words = all_codewords(*linear_part(*code));
  size_t shortest = SIZE_MAX;
  for (size_t i = 0; i < words.rows(); ++i) {
    Positions support;
    for (size_t j = 0; j < words.columns(); ++j) {
      if (words[i][j] != 0) support.push_back(j);
    }
    if (!support.empty()) shortest = std::min(shortest, support.back() - support.front() + 1);
  }
  CHECK(longest_detected_burst(*linear_part(*code)) == shortest - 1);
}

}  // namespace fecsim
