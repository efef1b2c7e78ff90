#include "fecsim/run.hpp"
#include "sim/engine/memory.hpp"
#include "sim/engine/run.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/results/format.hpp"
#include "sim/results/layout.hpp"
#include "sim/study/waterfall.hpp"
#include "sim/theory/exact/exact_rates.hpp"
#include "sim/theory/exact/impossible.hpp"

namespace fecsim {
namespace {

MeasuredRate measured(const Group& curve, const std::string& rate, size_t row) {
  const auto [value, low, high] = quoted_rate(curve, rate, row);
  return {value, low, high};
}

}  // namespace

// The figures are read from the layout of a results file, so that they are the same as those of `fecsim run`.
std::vector<MeasuredCurve> simulate(std::string_view experiment) {
  Plan plan = parse_experiment(experiment);
  check_methods(plan);
  require_memory(plan, default_threads());
  find_ranges(plan, default_threads());
  Theory theory(plan.curves.size());
  add_exact_rates(plan, theory);
  mark_impossible_errors(theory, plan);
  const Group results = lay_out_results(plan, theory, run_plan(plan, default_threads()), timestamp());

  std::vector<MeasuredCurve> curves;
  for (const Group& curve : curves_of(results)) {
    curves.push_back({curve.text("label"), {}});
    for (size_t row = 0; row < axis_of(curve).size(); ++row) {
      curves.back().points.push_back({axis_of(curve)[row], measured(curve, "wer", row), measured(curve, "ber", row),
                                      curve.column<std::string>("stop_reason")->at(row)});
    }
  }
  return curves;
}

}  // namespace fecsim
