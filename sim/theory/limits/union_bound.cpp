// The union bound: the one limit that depends on the code's own weights, or on its error events.
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

#include "codes/analysis/weights.hpp"
#include "codes/bounds/bracketed.hpp"
#include "codes/core/stop.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/trellis/convolutional_code.hpp"
#include "sim/theory/limits/allowance.hpp"
#include "sim/theory/limits/gaussian.hpp"
#include "sim/theory/limits/limits.hpp"

namespace fecsim {
namespace {

constexpr size_t kLongest = 2048;
constexpr size_t kWeightsListed = 40;
constexpr double kStepsOfPlan = 1e9;
constexpr const char* kUnionDescription = "word-error rate that this code reaches with ml decoding";

// The chance that the nearest-word rule prefers a given word to the one sent, with a tie counted as half, or a bound on
// it.
struct Pairwise {
  std::function<long double(size_t distance)> at;
  long double base;  // `at(d)` is at most base^d
};

// On quantised values, which can also tie, Chernoff's bound takes the place of the tail: the d-th power of the least
// mean of exp(-s value) over s.
Pairwise pairwise_of(const GaussianNoise& channel) {
  const long double sigma = channel.sigma();
  if (channel.quantiser().cells == 0)
    return {[sigma](size_t d) { return gaussian_tail(std::sqrt(static_cast<long double>(d)) / sigma); },
            std::exp(-1 / (2 * sigma * sigma))};
  std::vector<std::pair<long double, long double>> cells;
  for (uint32_t cell = 0; cell < channel.quantiser().cells; ++cell)
    cells.emplace_back(channel.chance_of_cell(cell, 1), channel.chance_of_cell(cell, -1));
  const auto log_mean_at = [&](long double s) {
    long double mean = 0;
    const long double ratio = std::exp(2 * s);
    long double factor = std::exp(s);
    for (const auto& [right, wrong] : cells) {
      mean += right / factor + wrong * factor;
      factor *= ratio;
    }
    return static_cast<double>(std::log(mean));
  };
  // The mean is convex in s, and least near the s that suits unquantised values: 1 / sigma^2 for each unit of signal.
  const double high = std::min(2 * channel.quantiser().step / std::pow(channel.sigma(), 2),
                               5000.0 / static_cast<double>(cells.size() + 1));
  const long double mean = std::exp(static_cast<long double>(lowest_between(log_mean_at, 0, high)));
  return {[mean](size_t d) { return std::pow(mean, d); }, mean};
}

// The sent word leads by one for each bit that is right, and falls back by one for each that is wrong.
Pairwise pairwise_of(const IndependentHits& hits) {
  const long double right = std::max(0.0L, 1.0L - hits.p_error - hits.p_erasure);
  const auto at = [=](size_t d) {
    std::vector<long double> by_lead{1};
    for (size_t bit = 0; bit < d; ++bit) {
      by_lead.resize(by_lead.size() + 2);
      for (size_t i = by_lead.size(); i-- > 0;)
        by_lead[i] = by_lead[i] * hits.p_error + (i > 0 ? by_lead[i - 1] * hits.p_erasure : 0) +
                     (i > 1 ? by_lead[i - 2] * right : 0);
    }
    return std::accumulate(by_lead.data(), &by_lead[d], by_lead[d] / 2);
  };
  return {at, right < hits.p_error ? 1 : hits.p_erasure + 2 * std::sqrt(right * hits.p_error)};
}

// Empty where the weights cannot be had.
std::vector<double> log_weight_counts(const Code& code, Allowance& allowance) {
  const Shape& shape = code.shape();
  const bool may_be_listed = shape.q == 2 && shape.n <= kLongest && std::min(shape.k, shape.n - shape.k) < 40;
  const LinearCode* linear = may_be_listed ? linear_part(code) : nullptr;
  if (linear == nullptr || !allowance.spend(weight_distribution_cost(*linear))) return {};
  std::vector<double> logarithms;
  for (const mpz_class& count : weight_distribution(*linear, code.shape().n)) {
    long exponent = 0;
    const double fraction = mpz_get_d_2exp(&exponent, count.get_mpz_t());
    logarithms.push_back(std::log(2 * fraction) + static_cast<double>(exponent - 1) * std::numbers::ln2);
  }
  return logarithms;
}

double union_of_words(const std::vector<double>& log_counts, const Pairwise& pairwise) {
  long double sum = 0;
  for (size_t w = 1; w < log_counts.size(); ++w) {
    if (log_counts[w] >= 0) sum += std::exp(log_counts[w] + std::log(pairwise.at(w)));
  }
  return static_cast<double>(std::min(sum, 1.0L));
}

// Empty unless the channel has no memory.
std::vector<Pairwise> pairwise_along(const Curve& curve) {
  std::vector<Pairwise> points;
  for (const Point& point : curve.points) {
    const NoiseLaw law = point.channel->law();
    const auto* hits = std::get_if<IndependentHits>(&law);
    if (is_soft_gaussian(curve)) {
      points.push_back(pairwise_of(gaussian(*point.channel)));
    } else if (hits != nullptr && !decodes_softly(curve)) {
      points.push_back(pairwise_of(*hits));
    } else {
      return {};
    }
  }
  return points;
}

// Why a convolutional code has no bound, or null.
const char* obstacle_to_events(const ConvolutionalCode& code, const std::vector<PathSum>& spectrum) {
  if (spectrum.empty())
    return code.events().is_catastrophic() ? "the encoder is catastrophic"
                                           : "the feedback shares a factor with every generator";
  const bool bites = code.walk().termination == Termination::tail_biting;
  return bites && code.shape().k % code.events().period() != 0 ? "the puncturing does not come round with the tail"
                                                               : nullptr;
}

struct EventRates {
  double wer = 1;
  double ber = 1;
};

// An event can start at any of k steps. The light ones are counted with their own chances, and the endless rest through
// the transfer function, so the sum is a bound and not just its first terms.
EventRates union_of_events(const ConvolutionalCode& code, const std::vector<PathSum>& spectrum,
                           const Pairwise& pairwise) {
  constexpr double kHopeless = 1e4;
  check_for_stop();
  const ErrorEvents& events = code.events();
  const auto d = static_cast<double>(pairwise.base);
  const std::optional<ErrorEvents::Transfer> transfer = events.transfer(d, kHopeless);
  if (!transfer) return {};
  PathSum listed;
  PathSum heavy = transfer->closed;
  for (size_t weight = events.free_distance(); weight < spectrum.size(); ++weight) {
    listed.add(spectrum[weight], false, static_cast<double>(pairwise.at(weight)));
    heavy.add(spectrum[weight], false, -std::pow(d, weight));
  }
  const size_t k = code.shape().k;
  const auto bits = static_cast<double>(k);
  PathSum all;
  listed.add({std::max(heavy.paths, 0.0), std::max(heavy.ones, 0.0)}, false);
  all.add(listed, false, std::ceil(bits / static_cast<double>(events.period())));
  // Without a tail the last event need not end, and a word that bites its tail need never pass the zero state.
  if (code.walk().termination == Termination::none) all.add(transfer->open, false);
  if (code.walk().termination == Termination::tail_biting) all.add({1, bits}, false, events.avoiding_zero(d, k));
  return {std::min(all.paths, 1.0), std::min(all.ones / bits, 1.0)};
}

void add_event_bounds(const Curve& curve, const ConvolutionalCode& code, CurveTheory& theory) {
  const bool has_union = theory.find("limits/union") != nullptr;
  const std::vector<PathSum> spectrum = code.events().spectrum(code.events().free_distance() + kWeightsListed);
  const std::vector<Pairwise> points = pairwise_along(curve);
  if (const char* why_not =
          points.empty() ? "it needs a symmetric channel without memory" : obstacle_to_events(code, spectrum)) {
    if (!has_union) theory.omit({"limits/union"}, why_not);
    return theory.omit({"limits/union_ber"}, why_not);
  }
  std::vector<EventRates> rates;
  rates.reserve(points.size());
  for (const Pairwise& pairwise : points) rates.push_back(union_of_events(code, spectrum, pairwise));
  if (!has_union) theory.add("limits/union", kUnionDescription, rates, &EventRates::wer);
  theory.add("limits/union_ber", "bit-error rate that this code reaches with ml decoding", rates, &EventRates::ber);
}

}  // namespace

void add_union_bounds(const Plan& plan, Theory& theory) {
  std::map<const Code*, std::vector<double>> known;
  Allowance allowance(kStepsOfPlan);
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    check_for_stop();
    const Curve& curve = plan.curves[i];
    const ConvolutionalCode* convolutional = as_convolutional(without_interleavers(*curve.codec.code).unshifted());
    if (is_soft_gaussian(curve)) {
      const auto [place, is_new] = known.try_emplace(curve.codec.code.get());
      if (is_new) place->second = log_weight_counts(*curve.codec.code, allowance);
      if (!place->second.empty()) {
        theory[i].add("limits/union", kUnionDescription, pairwise_along(curve),
                      std::bind_front(union_of_words, place->second));
      } else if (convolutional == nullptr) {
        theory[i].omit({"limits/union"},
                       "it needs the weights of a binary linear code with few enough words, or few enough checks");
      }
    }
    if (convolutional != nullptr) add_event_bounds(curve, *convolutional, theory[i]);
  }
}

}  // namespace fecsim
