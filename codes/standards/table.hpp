// Reading the standards' tables, which are compiled in as text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fecsim::standards {

using Line = std::vector<std::string>;

// The words of each line.
std::vector<Line> lines_of(std::string_view table);

// All the words, as numbers.
std::vector<size_t> numbers_of(std::string_view table);

// The lines under the heading that starts with these words; the heading is the first. Empty if there is none.
std::vector<Line> section_of(std::string_view table, const std::string& heading);

}  // namespace fecsim::standards
