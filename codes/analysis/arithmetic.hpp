// Distance, weights and covering radius of an AN code, in the arithmetic metric.
#pragma once

#include "codes/algebra/arithmetic_code.hpp"
#include "codes/analysis/report.hpp"

namespace fecsim {

DistanceRange arithmetic_distance(const ArithmeticCode& code, double steps = kSetUpSteps);

// It has no standing, since the bounds are for the Hamming metric.
Report arithmetic_report(const ArithmeticCode& code, Budget& budget);

}  // namespace fecsim
