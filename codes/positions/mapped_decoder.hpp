// Decoding a code through its position map.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// `code` is a wrapper with a map, and `of_mother` a decoder of the code inside. The result refers to the code.
std::unique_ptr<Decoder> mapped_decoder(const Code& code, std::shared_ptr<const Decoder> of_mother);

}  // namespace fecsim
