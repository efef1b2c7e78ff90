#include "sim/estimate/theory.hpp"

#include "sim/estimate/exact/exact_rates.hpp"
#include "sim/estimate/limits/limits.hpp"

namespace fecsim {

const std::vector<double>* CurveTheory::find(std::string_view name) const {
  const auto found = std::ranges::find(series, name, &Series::name);
  return found == series.end() ? nullptr : &found->values;
}

Theory theory_of(const Plan& plan) {
  Theory theory(plan.curves.size());
  add_exact_rates(plan, theory);
  add_limits(plan, theory);
  return theory;
}

}  // namespace fecsim
