// The code that a derivation gives: linear, shifted or neither, as the inner code is. That is its mother.
#pragma once

#include "codes/combine/derivation.hpp"

namespace fecsim {

std::unique_ptr<Code> derived_code(const Derivation& derivation);

}  // namespace fecsim
