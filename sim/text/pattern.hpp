// Recorded patterns of errors: 0, 1 and ? for each bit.
#pragma once

#include <filesystem>

#include "sim/text/json.hpp"

namespace fecsim::text {

// The marks alone, row after row.
std::string parse_pattern(std::string_view text);

// Text that holds nothing but marks and separators is the pattern itself, and any other names a file, which is
// replaced in `json` by its pattern.
std::string read_pattern(Json& json, const std::string& place, const std::filesystem::path& folder);

}  // namespace fecsim::text
