// Guards round a researcher's own code and decoder. Counts take for granted what the contract test proves of the
// built-in ones, so a slip there would give a wrong rate that looks right.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// Refuses a code that does not give back a sample of messages.
void check_own_code(const std::string& name, const Code& code);

// The same decoder, except that it throws on delivering anything but a codeword.
std::unique_ptr<Decoder> checked_decoder(const std::string& name, const Code& code, std::unique_ptr<Decoder> decoder);

}  // namespace fecsim
