// The codes that tests loop over: each family's example, and the lines of tests/codes/families/samples/.
#pragma once

#include <filesystem>
#include <fstream>

#include "codes/combine/registry.hpp"

namespace fecsim {

inline std::vector<std::string> code_samples() {
  std::vector<std::string> codes;
  for (const CodeFamily& family : code_families()) codes.push_back(family.description.example);
  for (const auto& file : std::filesystem::directory_iterator(FECSIM_SOURCE_DIR "/tests/codes/families/samples")) {
    std::ifstream lines(file.path());
    for (std::string line; std::getline(lines, line);) {
      if (!line.empty() && line[0] != '#') codes.push_back(line);
    }
  }
  return codes;
}

}  // namespace fecsim
