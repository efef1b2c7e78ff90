// Rows of text in aligned columns.
#pragma once

#include <string>
#include <vector>

namespace fecsim {

using Cells = std::vector<std::string>;

enum class Align { left, right };

// One indented line a row. The rows are equally long, and their last column is always aligned left.
std::string align_columns(const std::vector<Cells>& rows, Align align);

}  // namespace fecsim
