// Exact error rates, beside simulated curves or in their place.
#pragma once

#include "sim/theory/theory.hpp"

namespace fecsim {

// Adds the series "wer_exact", "ber_exact" and so on where they are cheap, and tries harder for the method "exact".
// Refuses such a curve if it finds no word-error rate, before any work.
void add_exact_rates(const Plan& plan, Theory& theory);

}  // namespace fecsim
