// Preparata's nonlinear codes of distance 5.
#pragma once

#include "codes/core/code.hpp"

namespace fecsim {

// Of length 2^m - 1, for an even m of at least 4.
std::unique_ptr<Code> preparata_code(size_t m);

}  // namespace fecsim
