#include "sim/theory/limits/union_bound.hpp"

#include <map>
#include <numbers>

#include "codes/analysis/weights.hpp"
#include "sim/theory/limits/gaussian.hpp"

namespace fecsim {
namespace {

constexpr size_t kLongest = 2048;
constexpr double kStepsOfPlan = 1e9;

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

}  // namespace

void add_union_bounds(const Plan& plan, Theory& theory) {
  std::map<const Code*, std::vector<double>> known;
  double steps_left = kStepsOfPlan;
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    const Curve& curve = plan.curves[i];
    if (!is_soft_gaussian(curve)) continue;
    const auto [place, is_new] = known.try_emplace(curve.codec.code.get());
    if (is_new) place->second = log_weight_counts(*curve.codec.code, steps_left);
    if (place->second.empty()) {
      theory[i].omit({"limits/union"},
                     "it needs the weights of a binary linear code with few enough words, or few enough checks");
      continue;
    }
    Series& series = theory[i].series.emplace_back(
        Series{"limits/union", "word-error rate that this code reaches with ml decoding", {}});
    for (const Point& point : curve.points)
      series.values.push_back(union_bound(place->second, gaussian(*point.channel)));
  }
}

}  // namespace fecsim
