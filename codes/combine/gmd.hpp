// Generalised minimum distance decoding of a concatenated code.
#pragma once

#include "codes/combine/concatenation.hpp"

namespace fecsim {

// With the `bounded` decoder of every part, whatever was named. The parts have one word a trial.
std::unique_ptr<Decoder> bounded_gmd_decoder(const Concatenation& parts);

}  // namespace fecsim
