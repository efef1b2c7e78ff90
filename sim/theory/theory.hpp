// What can be computed beside each curve without simulating: exact rates, and limits.
#pragma once

#include <functional>
#include <limits>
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

// Datasets that a curve lacks for one reason.
struct Absence {
  std::vector<std::string> names;
  std::string why;
};

// What does not apply to a curve, or would cost too much, is absent.
struct CurveTheory {
  std::vector<Series> series = {};
  std::vector<std::pair<std::string, double>> figures = {};  // attributes of the curve
  std::vector<Absence> absences = {};
  std::vector<std::pair<std::string, std::string>> names = {};  // attributes that are text

  // Null if it is absent.
  const std::vector<double>* find(std::string_view name) const;
  // Adds the series whose values are `value_of` each of `points`.
  template <class Points, class ValueOf>
  void add(const std::string& name, const std::string& description, const Points& points, const ValueOf& value_of) {
    std::vector<double>& values = series.emplace_back(Series{name, description, {}}).values;
    for (const auto& point : points) values.push_back(static_cast<double>(std::invoke(value_of, point)));
  }
  void omit(const std::vector<std::string>& datasets, const std::string& why);
  void add(const CurveTheory& more);
};

// A positive rate that no double can hold is stored as this, so that 0 means 0.
inline constexpr double kLeastRate = std::numeric_limits<double>::min();

inline constexpr const char* kTooMuchWork = "it would take too long; a smaller experiment has more work to spare";

// By curve, as in the plan.
using Theory = std::vector<CurveTheory>;

Theory theory_of(const Plan& plan);

}  // namespace fecsim
