// What can be computed beside each curve without simulating: exact rates, and limits.
#pragma once

#include <string>
#include <vector>

#include "sim/experiment/plan.hpp"

namespace fecsim {

// One value a point. The name is that of its dataset, such as "wer_exact" or "limits/rcu".
struct Series {
  std::string name;
  std::string description;
  std::vector<double> values;
};

// What does not apply to a curve, or would cost too much, is absent.
struct CurveTheory {
  std::vector<Series> series;
  std::vector<std::pair<std::string, double>> figures;  // attributes of the curve

  // Null if it is absent.
  const std::vector<double>* find(std::string_view name) const;
};

// By curve, as in the plan.
using Theory = std::vector<CurveTheory>;

Theory theory_of(const Plan& plan);

}  // namespace fecsim
