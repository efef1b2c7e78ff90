// Reed-Muller codes with their own decoders, for the families that are such codes.
#pragma once

#include "codes/algebra/reed_muller.hpp"

namespace fecsim {

std::unique_ptr<Code> reed_muller_code(const Field& field, size_t r, size_t m);

}  // namespace fecsim
