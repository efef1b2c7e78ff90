// Recorded patterns of errors: 0, 1 and ? for each bit.
#pragma once

#include <string>
#include <string_view>

namespace fecsim::text {

// The marks alone, row after row.
std::string parse_pattern(std::string_view text);

}  // namespace fecsim::text
