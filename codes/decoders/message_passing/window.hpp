// Belief propagation through a window that slides along a coupled code.
#pragma once

#include "codes/core/arguments.hpp"
#include "codes/decoders/message_passing/belief_kernel.hpp"

namespace fecsim {

// Its width is the argument "window". Refuses a code that is not coupled.
std::unique_ptr<Decoder> windowed_decoder(const Code& code, const MessageRule& rule, Arguments& arguments);

}  // namespace fecsim
