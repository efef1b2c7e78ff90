// Trying what a decoder claims to survive, before a rate is built on it.
#pragma once

#include "sim/experiment/plan.hpp"
#include "sim/methods/stratified/stratum.hpp"

namespace fecsim {

// Damage that the decoder claims to repair and, in a sample, did not.
std::optional<Hits> refuted_claim(const Curve& curve, const Point& point);

// Refuses a curve whose strata rest on a claim that is refuted, and any whose declared distance is.
void check_claims(const Plan& plan);

}  // namespace fecsim
