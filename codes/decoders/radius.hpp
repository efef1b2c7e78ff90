// Holding a decoder to a radius.
#pragma once

#include "codes/core/decoder.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {

// One row a position: the lanes in which `candidate` differs from a symbol that is not erased.
Rows wrong_symbols(const Batch& received, ConstRows candidate, Scratch& scratch);

// The lanes in which `candidate` is so near to `received` that the guarantee covers the difference.
Row within_guarantee(const Batch& received, ConstRows candidate, const Guarantee& guarantee);
bool within_guarantee(const Received& received, WordView candidate, const Guarantee& guarantee);

// The lanes in which `candidate` is the same wherever a symbol is not erased.
Row agreeing_lanes(const Batch& received, ConstRows candidate);

// Fails wherever `inner` goes further than `guarantee`, which `inner` must keep.
std::unique_ptr<Decoder> restrict_to(const Guarantee& guarantee, std::unique_ptr<Decoder> inner);

// Teaches erasures to a bounded decoder of a binary code that is only ever given errors. Filling the s erasures once
// with zeros and once with ones, one try has at most e + s/2 errors, which is within the radius if 2 e + s < d.
std::unique_ptr<Decoder> with_erasures_by_filling(std::unique_ptr<Decoder> inner);

Row erased_at_most(size_t most, const Batch& words);
// The lanes in which the guarantee covers so many errors beside the erasures.
Row has_room_for(size_t errors, const Batch& words, const Guarantee& guarantee);

}  // namespace fecsim
