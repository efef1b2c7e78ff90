// fecsim examples: the experiments that come with the program.
#include <fmt/format.h>

#include <fstream>

#include "sim/cli/commands.hpp"
#include "sim/cli/installation.hpp"
#include "sim/cli/output/terminal.hpp"

namespace fecsim {

Exit examples_command() {
  for (const std::filesystem::path& file : example_files()) {
    std::string comment;
    std::getline(std::ifstream(file), comment);
    print_line(
        printable(fmt::format("{:<22} {}", file.stem().string(), comment.starts_with("// ") ? comment.substr(3) : "")));
  }
  print_line(
      printable(fmt::format("\nRun one with: fecsim run NAME. The files are in {}", examples_folder().string()), "\n"));
  return Exit::done;
}

}  // namespace fecsim
