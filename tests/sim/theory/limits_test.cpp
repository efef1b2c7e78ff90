#include "sim/theory/limits/limits.hpp"

#include <fmt/format.h>

#include "sim/theory/limits/finite_length.hpp"
#include "tests/sim/experiment/support.hpp"

namespace fecsim {
namespace {

constexpr const char* kGolay = R"({"type": "golay"})";
constexpr const char* kUncoded = R"({"type": "repetition", "n": 1})";

CurveTheory limits_of(const std::string& code, const std::string& channel) {
  const Plan plan = plan_of(code, channel);
  Theory theory(plan.curves.size());
  add_limits(plan, theory);
  return theory.front();
}

std::string bsc(double p) { return fmt::format(R"({{"type": "bsc", "p": {}}})", p); }

double first(const CurveTheory& theory, const std::string& name) {
  const std::vector<double>* values = theory.find(name);
  return values ? values->front() : NAN;
}

double figure(const CurveTheory& theory, const std::string& name) {
  const auto found = std::ranges::find_if(theory.figures, [&](const auto& each) { return each.first == name; });
  return found == theory.figures.end() ? NAN : found->second;
}

ErrorBounds bounds_of(const Transmission& sent, const IndependentHits& hits) {
  Allowance allowance(1e9);
  return FiniteLengthBounds(sent).at({&hits, 1}, allowance).at(0);
}

// Lists the chance of every output given each input, from the definition of the channel.
ErrorBounds bounds_by_listing(size_t q, size_t n, double size, const IndependentHits& hits) {
  const double right = 1 - hits.p_error - hits.p_erasure;
  ErrorBounds bounds;
  for (size_t erased = 0; erased < size_t{1} << n; ++erased) {
    std::vector<double> chances{std::pow(hits.p_erasure, std::popcount(erased))};
    for (size_t i = std::popcount(erased); i < n; ++i) {
      std::vector<double> longer;
      for (const double chance : chances) {
        longer.push_back(chance * right);
        longer.insert(longer.end(), q - 1, chance * hits.p_error / static_cast<double>(q - 1));
      }
      chances = longer;
    }
    std::ranges::sort(chances, std::greater());
    const auto words = static_cast<double>(chances.size());
    for (size_t i = 0; i < chances.size(); ++i) {
      const auto rivals = std::ranges::count_if(chances, [&](double other) { return other > chances[i] * 0.999999; });
      bounds.converse += chances[i] * std::clamp(static_cast<double>(i + 1) - words / size, 0.0, 1.0);
      bounds.rcu += chances[i] * std::min(1.0, (size - 1) * static_cast<double>(rivals) / words);
    }
  }
  return bounds;
}

TEST_CASE("the converse and RCU agree with a list of every output") {
  for (const size_t q : {2, 3}) {
    for (const uint64_t size : {2, 5, 9, 32}) {
      for (const auto& [p_error, p_erasure] :
           {std::pair{0.0, 0.0}, {0.1, 0}, {0.9, 0}, {1, 0}, {0, 0.3}, {0, 1}, {0.1, 0.2}, {0.625, 0.25}}) {
        CAPTURE(q, size, p_error, p_erasure);
        const IndependentHits hits{p_error, p_erasure, false};
        const ErrorBounds found = bounds_of({q, 5, size, 1}, hits);
        const ErrorBounds listed = bounds_by_listing(q, 5, static_cast<double>(size), hits);
        CHECK_THAT(found.converse, WithinAbs(listed.converse, 1e-13));
        CHECK_THAT(found.rcu, WithinAbs(listed.rcu, 1e-13));
      }
    }
  }
  CHECK_THAT(bounds_of({2, 7, 2, 4}, {.p_error = 0.5}).converse, WithinRel(15.0 / 16, 1e-14));
}

TEST_CASE("at n = 500 on BSC(0.11), RCU reaches 190.96 bits at 1e-3 and the converse allows 193.28") {
  const auto at = [](double bits) {
    return bounds_of({2, 500, static_cast<uint64_t>(std::exp2(bits / 4)), 4}, {.p_error = 0.11});
  };
  CHECK(at(190.955).rcu < 1e-3);
  CHECK(at(190.965).rcu > 1e-3);
  CHECK(at(193.275).converse < 1e-3);
  CHECK(at(193.285).converse > 1e-3);
}

TEST_CASE("a perfect code meets the converse and the Hamming limit, down to 1e-300") {
  const CurveTheory golay = limits_of(kGolay, bsc(1e-76));
  CHECK_THAT(first(golay, "limits/converse"), WithinRel(8855e-304, 1e-12));
  CHECK_THAT(first(golay, "limits/hamming"), WithinRel(8855e-304, 1e-12));
  CHECK(figure(golay, "d_hamming") == 7);
  CHECK(figure(golay, "d_lp") == 7);
}

TEST_CASE("the normal approximation has its third term for errors and none for erasures") {
  const auto tail = [](double x) { return std::erfc(x / std::sqrt(2)) / 2; };
  const CurveTheory errors = limits_of(kGolay, bsc(0.05));
  const double margin = 23 * 0.7136030428840439 - 12 + std::log2(23) / 2;
  CHECK_THAT(first(errors, "limits/normal"), WithinRel(tail(margin / std::sqrt(23 * 0.0475) / std::log2(19)), 1e-12));
  const CurveTheory erasures = limits_of(kGolay, R"({"type": "bec", "p": 0.2})");
  CHECK_THAT(first(erasures, "limits/normal"), WithinRel(tail(6.4 / std::sqrt(23 * 0.16)), 1e-12));
  CHECK(first(limits_of(kGolay, bsc(0)), "limits/normal") == 0);
  CHECK(first(limits_of(kGolay, bsc(0.5)), "limits/normal") == 1);
}

TEST_CASE("at rate 1 the least bit-error rate is p, and the Shannon limit is 0") {
  for (const double p : {0.0, 1e-300, 1e-20, 0.1, 0.4999, 0.5 - 1e-9, 0.5}) {
    const CurveTheory theory = limits_of(kUncoded, bsc(p));
    CHECK_THAT(first(theory, "limits/shannon_ber"), WithinRel(p, 1e-12));
    CHECK_THAT(first(theory, "limits/converse"), WithinRel(p, 1e-12));
    CHECK(figure(theory, "shannon_limit") == 0);
  }
}

TEST_CASE("capacity equals the rate at the Shannon limit, on the side of the swept points") {
  for (const size_t n : {2, 65535}) {
    const std::string code = fmt::format(R"({{"type": "repetition", "n": {}}})", n);
    for (const double p : {0.0, 0.01, 0.3, 0.5, 0.6, 1.0}) {
      CAPTURE(n, p);
      const double limit = figure(limits_of(code, bsc(p)), "shannon_limit");
      CHECK((limit > 0.5) == (p > 0.5));
      CHECK_THAT(first(limits_of(kUncoded, bsc(limit)), "capacity"), WithinRel(1.0 / static_cast<double>(n), 1e-9));
    }
  }
}

TEST_CASE("the Shannon limit is found where the channel allows only part of the axis") {
  const auto limit = [](double p_bad) {
    const std::string channel = fmt::format(
        R"({{"type": "gilbert_elliott", "mean_burst": 10, "mean_p": [0.02], "p_good": 0.01, "p_bad": {}, "erase": true}})",
        p_bad);
    return figure(limits_of(kHamming, channel), "shannon_limit");
  };
  CHECK_THAT(limit(0.5), WithinRel(3.0 / 7, 1e-12));
  CHECK(std::isnan(limit(0.4)));
}

TEST_CASE("a burst has the limits of bounded decoding and no others") {
  const CurveTheory theory = limits_of(kHamming, R"({"type": "burst", "length": 3})");
  CHECK_THAT(first(theory, "limits/hamming"), WithinRel(0.5, 1e-14));
  CHECK(!theory.find("capacity"));
  CHECK(!theory.find("limits/converse"));
  CHECK(std::isnan(figure(theory, "shannon_limit")));
}

TEST_CASE("bounds that cost more than the allowance are left out") {
  Allowance allowance(1e6);
  const IndependentHits hits{.p_error = 0.1};
  CHECK(FiniteLengthBounds({2, 65536, 2, 17}).at({&hits, 1}, allowance).empty());
  CHECK(FiniteLengthBounds({2, 7, 2, 4}).at({&hits, 1}, allowance).size() == 1);
}

}  // namespace
}  // namespace fecsim
