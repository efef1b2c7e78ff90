// One of a parameter's choices, however it is spelt.
#pragma once

#include "codes/core/parameter.hpp"
#include "sim/text/json.hpp"

namespace fecsim::experiment {

// Reads "QAM-16" as "16qam", 0.5 as "1/2", and any synonym.
const std::string& read_named_choice(const Parameter& parameter, const text::Json& json, const std::string& place);

}  // namespace fecsim::experiment
