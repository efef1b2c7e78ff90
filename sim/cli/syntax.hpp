// What the commands accept, as dispatch.cpp declares it.
#pragma once

#include <string>
#include <vector>

namespace fecsim {

struct ArgumentSyntax {
  std::vector<std::string> flags;  // "-o" and "--output"; none for a positional argument
  // How the help names the value: "CODE", "FILE.h5", "{dense,alist}", or "{a,b},..." for several. Empty for a switch.
  std::string value;
  bool repeats = false;
};

struct CommandSyntax {
  std::string name;
  std::vector<ArgumentSyntax> arguments;
};

}  // namespace fecsim
