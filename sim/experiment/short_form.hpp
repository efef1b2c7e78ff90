// A code or channel on the command line.
#pragma once

#include "sim/experiment/json.hpp"

namespace fecsim::experiment {

// `hamming:r=3,decoder=ml` as an object. A value in brackets, braces or double quotes is JSON, and a name with no
// value is a flag that is on.
Json parse_short_form(std::string_view text, const std::string& place);

}  // namespace fecsim::experiment
