// What people write in JSON that its parser forbids, but that can mean only one thing.
#pragma once

#include <map>

#include "sim/text/json.hpp"

namespace fecsim::text {

// It is as long as the original, so places in it are the same.
struct StrictJson {
  std::string text;
  std::map<size_t, Json> respelt = {};  // by their place among the numbers of `text`, where each stands as 0
};

// Blanks a title, trailing commas and no-break spaces, and respells 1., .5, +1, True and NaN. Comments, and whatever
// is wrong, are left to the parser.
StrictJson strict_json(std::string_view text);

}  // namespace fecsim::text
