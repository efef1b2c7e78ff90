// Errors that cannot occur, for which no stop rule may wait.
#pragma once

#include "sim/theory/theory.hpp"

namespace fecsim {

// True only if it is proven that such damage leads to no undetected error.
bool never_miscorrects(const Codec& codec, const Damage& damage);

// Sets `error_free` and `never_miscorrected` where the exact rates, or the bursts that a code detects, show it.
void mark_impossible_errors(const Theory& theory, Plan& plan);

}  // namespace fecsim
