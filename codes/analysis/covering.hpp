// How well a code fills the space: its covering radius, and whether it is perfect or uniformly packed.
#pragma once

#include "codes/analysis/report.hpp"

namespace fecsim {

// Adds to `report` what follows by counting from its size, its distance and its external distance.
void deduce_covering(Report& report, Budget& budget);

// Adds the covering radius and the coset weights, where a theorem gives them or the budget allows a search.
void search_covering(const LinearCode& code, Report& report, Budget& budget);

}  // namespace fecsim
