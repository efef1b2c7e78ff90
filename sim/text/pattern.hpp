// Recorded patterns of errors: 0, 1 and ? for each bit.
#pragma once

#include <string>
#include <string_view>

#include "sim/text/table.hpp"

namespace fecsim::text {

// The marks alone, row after row.
std::string marks_of(const Table& table);
inline std::string parse_pattern(std::string_view text) { return marks_of(Table(text)); }

}  // namespace fecsim::text
