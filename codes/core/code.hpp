// What the rest of the program knows about a code.
#pragma once

#include "codes/core/batch.hpp"
#include "fecsim/parts/code.hpp"

namespace fecsim {

using detail::Fact;
using detail::Metric;

inline constexpr size_t kMaxLength = 65536;
// Of a code that is held sparse.
inline constexpr size_t kMaxSparseLength = size_t{1} << 20;
inline constexpr size_t kMaxOnes = size_t{1} << 24;  // in its check matrix

// The plain functions of a code that has only the batch forms.
Word encode_in_a_batch(const Code& code, WordView message);
Word read_in_a_batch(const Code& code, WordView word);

// "[7,4,3]", or "(12,24,6)" with the size where it is no power of q. An unknown distance is left out.
std::string parameters_of(const Code& code);

}  // namespace fecsim
