// What the decoders that work on a check matrix share.
#pragma once

#include <functional>

#include "codes/core/family.hpp"
#include "codes/core/matrix.hpp"

namespace fecsim {

// Finds the code's checks, and sees through a shift. In the name of `decoder`, it refuses a code that has none, or has
// only a dense form of its own graph.
std::unique_ptr<Decoder> on_checks_of(
    const Code& code, const char* decoder,
    const std::function<std::unique_ptr<Decoder>(const Code&, const SparseMatrix&)>& make);

}  // namespace fecsim
