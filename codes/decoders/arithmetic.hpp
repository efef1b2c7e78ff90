// `bounded`, `ml` and `detect` in the arithmetic metric.
#pragma once

#include "codes/core/arguments.hpp"
#include "codes/core/decoder.hpp"

namespace fecsim {

// `code` is an AN code. Refuses the name of any other decoder.
std::unique_ptr<Decoder> arithmetic_decoder(const std::string& name, const Code& code, Arguments& arguments);

}  // namespace fecsim
