// The capacity of any discrete memoryless channel.
#pragma once

#include "channels/capacity.hpp"
#include "codes/core/parameter.hpp"

namespace fecsim {

// Row x of `matrix` is the law of the output when x is sent. `on_bits` is left to the caller.
Capacity blahut_arimoto(const RealRows& matrix, double effort);

}  // namespace fecsim
