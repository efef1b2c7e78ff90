// Every decoder that an experiment can name.
#pragma once

#include "codes/core/family.hpp"

namespace fecsim {

const std::vector<DecoderFamily>& decoder_families();

}  // namespace fecsim
