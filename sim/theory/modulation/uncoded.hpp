// The exact error rates of bare bits under a modulation.
#pragma once

#include "sim/theory/theory.hpp"

namespace fecsim {

// Whether the curve's message is its word, on such a channel, and decided by the nearest point.
bool is_uncoded_modulation(const Curve& curve);
// For such a curve: `wer_exact`, `fer_exact` and `ber_exact`.
void add_uncoded_rates(const Curve& curve, CurveTheory& theory);

}  // namespace fecsim
