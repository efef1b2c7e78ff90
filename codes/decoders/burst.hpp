// Error trapping, for the wrappers that do not send a symbol.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// `burst` reads an erasure as 0, and would spend its one burst on a symbol that is never sent. The result solves for
// that symbol instead. Any other decoder comes back as it is.
std::shared_ptr<const Decoder> trapping_around(const Positions& unsent, std::shared_ptr<const Decoder> decoder);

}  // namespace fecsim
