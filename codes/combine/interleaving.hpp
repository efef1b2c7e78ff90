// The orders in which an interleaver sends several trials of a code.
#pragma once

#include "codes/core/code.hpp"

namespace fecsim {

// Symbol i of trial w goes to place i depth + w.
std::unique_ptr<Code> block_interleaved(const std::shared_ptr<const Code>& code, size_t depth);

}  // namespace fecsim
