// The method "exact": rates from theory alone, which every run works out afresh.
#include "sim/engine/estimator.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {
namespace {

class ExactEstimator : public Estimator {
 public:
  size_t bytes_a_thread(const Curve&) const override { return 0; }
  std::unique_ptr<Rounds> rounds(const Workshop&) const override { return nullptr; }

  // An exact rate is its own interval.
  void write(const Curve&, const CurveTheory& theory, const std::vector<PointState>&, double, Group& group,
             Group&) const override {
    for (const auto& [name, description, values] : theory.series) {
      if (!name.ends_with("_exact")) continue;
      const std::string rate = name.substr(0, name.find('_'));
      group.datasets.push_back({rate, description, values});
      const std::string same = "equal to " + rate + ", which is exact";
      add(group, rate + "_lo", same, values, [](double value) { return value == kLeastRate ? 0 : value; });
      group.datasets.push_back({rate + "_hi", same, values});
    }
  }

  void read(const Curve&, const Group&, size_t, bool, PointState&) const override {}
};

}  // namespace

const Estimator& exact_estimator() {
  static const ExactEstimator estimator;
  return estimator;
}

}  // namespace fecsim
