// Bit- and symbol-error rates of a bounded decoder at any length. They are exact but for miscorrection, which is
// bounded.
#pragma once

#include "sim/theory/exact/route.hpp"
#include "sim/theory/theory.hpp"

namespace fecsim::exact {

// Adds "ber_exact", or "ber" with "ber_lo" and "ber_hi" where miscorrection leaves a range; "ser" for symbols. The
// theory must have "wer_exact". Gives the reason if it cannot, and else nothing.
std::optional<std::string> add_message_errors(const Curve& curve, const Problem& problem, Unit unit,
                                              CurveTheory& theory);

}  // namespace fecsim::exact
