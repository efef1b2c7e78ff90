// The search of ordered-statistics decoding, on one word.
#pragma once

#include "codes/algebra/packed_bits.hpp"
#include "codes/core/code.hpp"

namespace fecsim {

// The nearest codeword that differs from the received bits in at most `order` of the most reliable information set.
// Of equals it takes the one whose flips, listed from the least reliable, come first.
Word reprocess(const PackedBits& generator, const Code& code, const Received& received, size_t order);

}  // namespace fecsim
