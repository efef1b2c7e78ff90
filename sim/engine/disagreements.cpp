#include "sim/engine/disagreements.hpp"

#include <cmath>

#include "sim/engine/point_text.hpp"
#include "sim/theory/modulation/bicm.hpp"

namespace fecsim {
namespace {

// The cheap normal test spares most points the interval.
bool is_five_sigma_from(double exact, const Count& errors, uint64_t trials, uint64_t chances) {
  const double expected = exact * static_cast<double>(trials * chances);
  if (std::abs(static_cast<double>(errors.sum) - expected) <=
      3 * std::sqrt(std::min(errors.squares, expected) * (1 - exact)))
    return false;
  const Estimate measured = estimate_rate(errors, trials, chances, std::erf(5 / std::sqrt(2.0)));
  return exact < measured.low || exact > measured.high;
}

// The measured rate, if it is that far off.
std::optional<double> far_from(double exact, Measure measure, const PointState& point, uint64_t chances,
                               double confidence) {
  if (point.rates) {
    const Estimate rate = (*point.rates)[measure];
    const double reach = 5 / normal_score(confidence) * (rate.high - rate.low);
    return std::abs(exact - rate.value) > reach + 1e-9 * exact ? std::optional(rate.value) : std::nullopt;
  }
  const Count& errors = point.tally[measure];
  if (point.tally.trials == 0 || !is_five_sigma_from(exact, errors, point.tally.trials, chances)) return std::nullopt;
  return static_cast<double>(errors.sum) / static_cast<double>(point.tally.trials * chances);
}

struct Promise {
  const char* dataset;
  Measure measure;
  bool is_floor;
  std::optional<Guarantee::Beyond> only_for = {};
};

// Gilbert's limit and RCU promise something of some code, so no given one can contradict them.
constexpr std::array<Promise, 9> kPromises{{{"limits/converse", kWordErrors, true},
                                            {"limits/shannon_ber", kBitErrors, true},
                                            {"limits/hamming", kWordErrors, true, Guarantee::Beyond::fails},
                                            {"limits/plotkin", kWordErrors, true, Guarantee::Beyond::fails},
                                            {"limits/elias", kWordErrors, true, Guarantee::Beyond::fails},
                                            {"limits/lp", kWordErrors, true, Guarantee::Beyond::fails},
                                            {"limits/singleton", kWordErrors, true, Guarantee::Beyond::fails},
                                            {"limits/union", kWordErrors, false, Guarantee::Beyond::nearest},
                                            {"limits/union_ber", kBitErrors, false, Guarantee::Beyond::nearest}}};

class Audit {
 public:
  Audit(const Curve& curve, const CurveTheory& theory, const std::vector<PointState>& points, double confidence,
        std::vector<std::string>& warnings)
      : curve_(curve), theory_(theory), points_(points), confidence_(confidence), warnings_(warnings) {}

  void compare_with_exact(Measure measure) {
    const std::vector<double>* exact = theory_.find(kMeasures[measure].exact());
    if (exact == nullptr) return;
    report([&](size_t point) -> std::string {
      const std::optional<double> measured = measured_far_from((*exact)[point], measure, point);
      if (!measured) return "";
      return fmt::format("the measured {} of {:.4e} is more than five sigma from the exact {:.4e}",
                         kMeasures[measure].rate, *measured, (*exact)[point]);
    });
  }

  void compare_with_bound(const Promise& promise) {
    const std::vector<double>* bound = theory_.find(promise.dataset);
    if (bound == nullptr || (promise.only_for && promise.only_for != curve_.codec.decoder->guarantee().beyond)) return;
    const std::vector<double>* exact = theory_.find(kMeasures[promise.measure].exact());
    if (exact == nullptr)
      exact = theory_.find(std::string(kMeasures[promise.measure].rate) + (promise.is_floor ? "_hi" : "_lo"));
    report([&](size_t point) -> std::string {
      const double limit = (*bound)[point];
      const auto breaks = [&](double rate) {
        return (promise.is_floor ? limit - rate : rate - limit) > 1e-6 * limit + kLeastRate;
      };
      std::optional<double> rate = exact != nullptr ? std::optional((*exact)[point]) : std::nullopt;
      if (!rate || !breaks(*rate)) rate = measured_far_from(limit, promise.measure, point);
      if (!rate || !breaks(*rate)) return "";
      return fmt::format("the {} of {:.4e} is {} the bound {} of {:.4e}", kMeasures[promise.measure].rate, *rate,
                         promise.is_floor ? "below" : "above", promise.dataset, limit);
    });
  }

 private:
  std::optional<double> measured_far_from(double rate, Measure measure, size_t point) const {
    const Shape& shape = curve_.codec.code->shape();
    return far_from(rate, measure, points_[point], shape.words_per_trial * chances_a_word(measure, shape), confidence_);
  }

  // `fault_at` gives no text for a point that is sound.
  void report(const std::function<std::string(size_t)>& fault_at) {
    std::string first;
    size_t count = 0;
    for (size_t point = 0; point < points_.size(); ++point) {
      const std::string fault = fault_at(point);
      if (!fault.empty() && count++ == 0)
        first = fmt::format("at {} = {} {}", curve_.x_name, x_text(curve_.points[point].x), fault);
    }
    if (count > 0)
      warnings_.push_back(fmt::format("{}: {}{}; do not trust this curve", curve_.label, first, and_others(count)));
  }

  const Curve& curve_;
  const CurveTheory& theory_;
  const std::vector<PointState>& points_;
  double confidence_;
  std::vector<std::string>& warnings_;
};

}  // namespace

std::vector<std::string> disagreements(const Plan& plan, const Theory& theory, const RunState& state) {
  std::vector<std::string> warnings;
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    Audit audit(plan.curves[i], theory[i], state[i], plan.confidence, warnings);
    for (const Measure measure : {kWordErrors, kBitErrors, kUndetectedErrors}) audit.compare_with_exact(measure);
    if (couples_bits(*plan.curves[i].points.front().channel)) continue;  // its limits are no bounds on every code
    for (const Promise& promise : kPromises) audit.compare_with_bound(promise);
  }
  return warnings;
}

}  // namespace fecsim
