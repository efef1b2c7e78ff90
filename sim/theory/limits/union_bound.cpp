#include "sim/theory/limits/union_bound.hpp"

#include <map>
#include <numbers>

#include "codes/analysis/weights.hpp"
#include "codes/core/wrapper.hpp"
#include "sim/theory/limits/event_bound.hpp"
#include "sim/theory/limits/gaussian.hpp"

namespace fecsim {
namespace {

constexpr size_t kLongest = 2048;
constexpr double kStepsOfPlan = 1e9;
constexpr const char* kUnionDescription = "word-error rate that this code reaches with ml decoding";

// Empty where the weights cannot be had.
std::vector<double> log_weight_counts(const Code& code, double& steps_left) {
  const Shape& shape = code.shape();
  const bool may_be_listed = shape.q == 2 && shape.n <= kLongest && std::min(shape.k, shape.n - shape.k) < 40;
  const LinearCode* linear = may_be_listed ? linear_part(code) : nullptr;
  if (linear == nullptr) return {};
  const double steps = weight_distribution_cost(*linear);
  if (steps > steps_left) return {};
  steps_left -= steps;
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

void add_event_bounds(const Curve& curve, const ConvolutionalCode& code, CurveTheory& theory) {
  const bool has_union = theory.find("limits/union") != nullptr;
  const EventBound bound(code);
  const std::vector<Pairwise> points = pairwise_along(curve);
  if (const char* why_not = points.empty() ? "it needs a symmetric channel without memory" : bound.obstacle()) {
    if (!has_union) theory.omit({"limits/union"}, why_not);
    return theory.omit({"limits/union_ber"}, why_not);
  }
  Series words{"limits/union", kUnionDescription, {}};
  Series bits{"limits/union_ber", "bit-error rate that this code reaches with ml decoding", {}};
  for (const Pairwise& pairwise : points) {
    const EventBound::Rates rates = bound.at(pairwise);
    words.values.push_back(rates.wer);
    bits.values.push_back(rates.ber);
  }
  if (!has_union) theory.series.push_back(words);
  theory.series.push_back(bits);
}

}  // namespace

void add_union_bounds(const Plan& plan, Theory& theory) {
  std::map<const Code*, std::vector<double>> known;
  double steps_left = kStepsOfPlan;
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    const Curve& curve = plan.curves[i];
    const ConvolutionalCode* convolutional = as_convolutional(without_interleavers(*curve.codec.code).unshifted());
    if (is_soft_gaussian(curve)) {
      const auto [place, is_new] = known.try_emplace(curve.codec.code.get());
      if (is_new) place->second = log_weight_counts(*curve.codec.code, steps_left);
      if (!place->second.empty()) {
        Series& series = theory[i].series.emplace_back(Series{"limits/union", kUnionDescription, {}});
        for (const Pairwise& pairwise : pairwise_along(curve))
          series.values.push_back(union_of_words(place->second, pairwise));
      } else if (convolutional == nullptr) {
        theory[i].omit({"limits/union"},
                       "it needs the weights of a binary linear code with few enough words, or few enough checks");
      }
    }
    if (convolutional != nullptr) add_event_bounds(curve, *convolutional, theory[i]);
  }
}

}  // namespace fecsim
