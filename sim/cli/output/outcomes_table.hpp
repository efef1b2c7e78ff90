// What `fecsim code --outcomes` prints.
#pragma once

#include "sim/study/outcomes.hpp"

namespace fecsim {

std::string outcomes_as_json(const Codec& codec, const std::vector<Outcome>& by_weight);
std::string outcomes_as_text(const Codec& codec, const std::vector<Outcome>& by_weight);

}  // namespace fecsim
