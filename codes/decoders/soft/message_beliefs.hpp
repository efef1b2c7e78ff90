// Soft values of the message, from a decoder that has them only for the word.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// The same decoder, which also gives message LLRs if it has soft output and the message can be read from that. The
// result refers to the code.
std::shared_ptr<const Decoder> with_message_beliefs(const Code& code, std::shared_ptr<const Decoder> decoder);

}  // namespace fecsim
