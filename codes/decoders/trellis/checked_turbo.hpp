// Decoding a turbo code that carries a CRC.
#pragma once

#include "codes/core/decoder.hpp"
#include "codes/decoders/trellis/bcjr_kernel.hpp"
#include "codes/trellis/turbo_code.hpp"

namespace fecsim {

BlockCheck block_check_of(const CheckedTurboCode& code);

// Takes the CRC off what `of_blocks` delivers, which is a decoder of `code.turbo()`. Its constituents remain those of
// the whole block.
std::unique_ptr<Decoder> without_crc(const CheckedTurboCode& code, std::shared_ptr<const Decoder> of_blocks);

}  // namespace fecsim
