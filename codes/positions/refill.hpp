// Finding the symbols of a codeword that were not sent, so that its message can be read.
#pragma once

#include <functional>

#include "codes/core/code.hpp"

namespace fecsim {

// Fills them in, in mother words that have 0 there. It is empty where the message can be read without them.
using Refill = std::function<void(const Batch& words)>;

// Refuses `unsent` if two messages would share a word, unless that is allowed. The result refers to the code.
Refill refill_for(const Code& mother, const Positions& unsent, bool may_be_ambiguous = false);

[[noreturn]] void refuse_as_ambiguous();

}  // namespace fecsim
