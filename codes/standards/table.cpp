#include "codes/standards/table.hpp"

#include <iterator>
#include <sstream>

namespace fecsim::standards {

std::vector<Line> lines_of(std::string_view table) {
  std::vector<Line> lines;
  std::istringstream text{std::string(table)};
  for (std::string line; std::getline(text, line);) {
    std::istringstream words(line);
    if (!line.empty())
      lines.emplace_back(std::istream_iterator<std::string>(words), std::istream_iterator<std::string>());
  }
  return lines;
}

std::vector<size_t> numbers_of(std::string_view table) {
  std::istringstream text{std::string(table)};
  return {std::istream_iterator<size_t>(text), std::istream_iterator<size_t>()};
}

std::vector<Line> section_of(std::string_view table, const std::string& heading) {
  const size_t start = table.find("code " + heading + " ");
  if (start == std::string_view::npos) return {};
  return lines_of(table.substr(start, table.find("code ", start + 1) - start));
}

}  // namespace fecsim::standards
