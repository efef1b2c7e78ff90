// The decoder `erasure` on a sparse graph.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// Whether the code itself, and no wrapper of it, is given by sparse equations.
bool has_sparse_equations(const Code& code);
// Whether dense elimination, which takes all lanes at once, is the quicker even so.
bool suits_dense_elimination(const Code& code);

// Null unless it has such equations, and they are the better way.
std::unique_ptr<Decoder> inactivation_decoder(const Code& code, const Guarantee& guarantee);

}  // namespace fecsim
