#include "codes/standards/beidou.hpp"

#include "codes/standards/table.hpp"

namespace fecsim::standards {

std::vector<BeidouCheck> beidou_checks(size_t n) {
  constexpr std::string_view kTable =
#include "codes/standards/beidou_ldpc.inc"
      ;
  const std::vector<Line> section = section_of(kTable, std::to_string(n));
  std::vector<BeidouCheck> checks;
  for (size_t line = 1; line < section.size(); ++line) {
    BeidouCheck& check = checks.emplace_back();
    for (size_t i = 0; i + 1 < section[line].size(); i += 2)
      check[std::stoi(section[line][i])] = std::stoi(section[line][i + 1]);
  }
  return checks;
}

}  // namespace fecsim::standards
