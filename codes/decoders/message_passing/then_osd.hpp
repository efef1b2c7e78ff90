// Belief propagation, and ordered statistics for the words on which it fails.
#pragma once

#include "codes/core/arguments.hpp"
#include "codes/decoders/message_passing/belief_kernel.hpp"

namespace fecsim {

// `first` passes messages on `checks` by `rule`. The order is the argument "osd".
std::unique_ptr<Decoder> followed_by_osd(const Code& code, std::unique_ptr<Decoder> first, const SparseMatrix& checks,
                                         const MessageRule& rule, Arguments& arguments);

}  // namespace fecsim
