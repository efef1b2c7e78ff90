#include "sim/cli/output/columns.hpp"

#include <algorithm>

namespace fecsim {

std::string align_columns(const std::vector<Cells>& rows, Align align) {
  std::vector<size_t> widths(rows.empty() ? 0 : rows.front().size());
  for (const Cells& row : rows) {
    for (size_t i = 0; i + 1 < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const Cells& row : rows) {
    std::string line;
    for (size_t i = 0; i < row.size(); ++i) {
      const std::string padding(std::max(widths[i], row[i].size()) - row[i].size(), ' ');
      line += "  ";
      line += align == Align::right ? padding + row[i] : row[i] + padding;
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace fecsim
