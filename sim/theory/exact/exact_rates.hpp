// Exact error rates, beside simulated curves or in their place.
#pragma once

#include "sim/estimate/interval.hpp"
#include "sim/theory/theory.hpp"

namespace fecsim {

// Adds the series "wer_exact", "ber_exact" and so on where they are cheap, and tries harder for the method "exact".
// Refuses such a curve if it finds no word-error rate, before any work.
void add_exact_rates(const Plan& plan, Theory& theory);

// One rate of a curve's first point, within about so many nanoseconds. Where only the word-error rate has a formula
// that is cheap enough, the others are bounded by it, and their value may be NaN. Nothing if that has none either.
std::optional<Estimate> exact_rate_within(const Curve& curve, Measure measure, double steps);

}  // namespace fecsim
