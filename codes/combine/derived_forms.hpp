// Systematic forms made from others. On the leftmost information set a check depends only on information to its left.
// Each of these keeps that so, and eliminates only where a removed position forces it to.
#pragma once

#include "codes/algebra/linear_code.hpp"

namespace fecsim {

// With a last symbol that makes the sum zero.
SystematicForm extended_form(const SystematicForm& form);
// Without the positions `removed`, which ascend. Refuses to make two words equal.
SystematicForm punctured_form(const SystematicForm& form, const Positions& removed);
// The words that are zero at `removed`, without those positions.
SystematicForm shortened_form(const SystematicForm& form, const Positions& removed);
SystematicForm dual_form(const SystematicForm& form);

}  // namespace fecsim
