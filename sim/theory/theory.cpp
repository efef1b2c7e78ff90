#include "sim/theory/theory.hpp"

#include "sim/theory/exact/exact_rates.hpp"
#include "sim/theory/limits/limits.hpp"
#include "sim/theory/raw_ber.hpp"

namespace fecsim {

const std::vector<double>* CurveTheory::find(std::string_view name) const {
  const auto found = std::ranges::find(series, name, &Series::name);
  return found == series.end() ? nullptr : &found->values;
}

void CurveTheory::omit(const std::vector<std::string>& datasets, const std::string& why) {
  if (datasets.empty()) return;
  const auto found = std::ranges::find(absences, why, &Absence::why);
  Absence& absence = found != absences.end() ? *found : absences.emplace_back(Absence{{}, why});
  absence.names.insert(absence.names.end(), datasets.begin(), datasets.end());
}

void CurveTheory::add(const CurveTheory& more) {
  series.insert(series.end(), more.series.begin(), more.series.end());
  figures.insert(figures.end(), more.figures.begin(), more.figures.end());
  names.insert(names.end(), more.names.begin(), more.names.end());
  for (const auto& [datasets, why] : more.absences) omit(datasets, why);
}

Theory theory_of(const Plan& plan) {
  Theory theory(plan.curves.size());
  add_exact_rates(plan, theory);
  add_limits(plan, theory);
  add_raw_ber(plan, theory);
  return theory;
}

}  // namespace fecsim
