// The interleavers of LTE's turbo code.
#pragma once

#include "codes/core/word.hpp"

namespace fecsim::standards {

// The message lengths that have one, ascending.
std::vector<size_t> lte_sizes();
// The bits that the second encoder reads. Empty for any other length.
Positions lte_interleaver(size_t k);

}  // namespace fecsim::standards
