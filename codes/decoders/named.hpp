// The general decoders, for codes that are built from other codes. Each refuses a code that it cannot serve.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

std::unique_ptr<Decoder> bounded_decoder(const Code& code);
std::unique_ptr<Decoder> nearest_decoder(const Code& code);
std::unique_ptr<Decoder> erasure_decoder(const Code& code);
std::unique_ptr<Decoder> detecting_decoder(const Code& code);

}  // namespace fecsim
