// Telling a title above some data from a first row that is mistyped.
#pragma once

#include <string_view>

namespace fecsim::text {

inline constexpr size_t kMaxTitleLines = 20;

// True of `Hamming (7,4)` and `c1,c2,c3`. False of `1 O 1`, `l011`, `row 1 0 1` and whatever else may hold a row.
bool is_title(std::string_view line);

}  // namespace fecsim::text
