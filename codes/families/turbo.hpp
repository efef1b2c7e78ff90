// What the families of turbo codes share.
#pragma once

#include "codes/core/family.hpp"
#include "codes/trellis/turbo_code.hpp"

namespace fecsim {

Parameter turbo_crc_parameter();
// The code, with any "crc" at the end of its block.
std::unique_ptr<Code> with_any_crc(Arguments& arguments, std::unique_ptr<TurboCode> code);

// The way out for a "k" that is none of a standard's ascending `sizes`.
std::string nearest_block_sizes(Arguments& arguments, std::span<const size_t> sizes);

}  // namespace fecsim
