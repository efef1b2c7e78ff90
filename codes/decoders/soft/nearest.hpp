// The codeword that is nearest in Euclidean distance to the soft values.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// `hard` decodes words that have no soft values. The decoder for the others is built, or refused, when first needed.
std::unique_ptr<Decoder> with_soft_nearest(const Code& code, std::unique_ptr<Decoder> hard);

}  // namespace fecsim
