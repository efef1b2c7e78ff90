#include "codes/analysis/codewords.hpp"
#include "codes/polar/polar_code.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/soft_words.hpp"

namespace fecsim {
namespace {

Word transformed(Word u) {
  for (size_t half = 1; half < u.size(); half *= 2) {
    for (size_t i = 0; i < u.size(); ++i) u[i] ^= (i & half) == 0 ? u[i + half] : 0;
  }
  return u;
}

// The min-sum LLR of the bit after `decided`.
double next_llr(const Reals& llrs, WordView decided) {
  const size_t half = llrs.size() / 2;
  if (half == 0) return llrs[0];
  Reals next(half);
  const bool is_left = decided.size() < half;
  const Word left = is_left ? Word() : transformed({decided.begin(), decided.begin() + static_cast<long>(half)});
  for (size_t i = 0; i < half; ++i) {
    const double a = llrs[i];
    const double b = llrs[i + half];
    next[i] = is_left ? std::copysign(std::min(std::abs(a), std::abs(b)), a * b) : b + (left[i] == 0 ? a : -a);
  }
  return next_llr(next, decided.subspan(is_left ? 0 : half));
}

// The textbook's list decoder, a bit at a time. It gives nothing if a tie decides which paths live.
std::optional<Word> plain_list(const Reals& llrs, const std::vector<bool>& is_free, size_t list) {
  std::vector<std::pair<double, Word>> paths(1);
  for (const bool branches : is_free) {
    std::vector<std::pair<double, Word>> longer;
    for (const auto& [cost, u] : paths) {
      const double llr = next_llr(llrs, u);
      for (Symbol bit = 0; bit <= (branches ? 1 : 0); ++bit)
        longer.emplace_back(cost + std::max(0.0, bit == 0 ? -llr : llr), u).second.push_back(bit);
    }
    std::ranges::sort(longer);
    if (longer.size() > list && longer[list - 1].first == longer[list].first) return {};
    longer.resize(std::min(list, longer.size()));
    paths = longer;
  }
  if (paths.size() > 1 && paths[0].first == paths[1].first) return {};
  return transformed(paths[0].second);
}

}  // namespace

TEST_CASE("the shortcuts of sc and scl leave the words of a plain decoder") {
  for (const char* code : {R"("type": "polar", "n": 64, "k": 36)", R"("type": "polar", "n": 32, "k": 9)",
                           R"("type": "polar", "n": 16, "k": 9, "frozen": [1, 2, 6, 7, 8, 11, 15], "counted_from": 0)",
                           R"("type": "reed_muller", "r": 3, "m": 5)"}) {
    for (const size_t list : {1, 2, 5, 8, 16}) {
      CAPTURE(code, list);
      const Codec codec = parse_codec(fmt::format(R"({{{}, "decoder": {{"type": "scl", "list": {}}}}})", code, list));
      const std::vector<SoftTrial> trials = soft_trials(codec, 0.5);
      std::vector<bool> is_free(codec.code->shape().n);
      for (const SoftTrial& trial : trials) {
        const Word u = transformed(trial.sent);
        for (size_t i = 0; i < u.size(); ++i) is_free[i] = is_free[i] || u[i] != 0;
      }
      size_t compared = 0;
      for (const SoftTrial& trial : trials) {
        const std::optional<Word> plain = plain_list(trial.llrs, is_free, list);
        if (plain) REQUIRE(trial.decoded == *plain);
        compared += plain ? 1 : 0;
      }
      CHECK(compared >= 4);
    }
  }
}

TEST_CASE("a list that holds every path delivers the likeliest codeword") {
  for (const char* code : {R"("n": 32, "k": 8)", R"("n": 16, "k": 8, "systematic": true)",
                           R"("n": 32, "k": 8, "construction": "reed_muller", "convolution": 133)",
                           R"("n": 16, "k": 3, "crc": "CRC-5/USB")"}) {
    CAPTURE(code);
    const Codec codec =
        parse_codec(fmt::format(R"({{"type": "polar", {}, "decoder": {{"type": "scl", "list": 256}}}})", code));
    const Matrix codewords = all_codewords(*codec.code);
    for (const SoftTrial& trial : soft_trials(codec, 0.2)) {
      REQUIRE_FALSE(trial.failed);
      REQUIRE(cost_of(trial.llrs, trial.decoded) == least_cost(trial.llrs, codewords));
    }
  }
}

}  // namespace fecsim
