#include "sim/cli/output/csv.hpp"

#include <fmt/format.h>

#include <cmath>

#include "sim/cli/output/terminal.hpp"

namespace fecsim {
namespace {

std::string text_cell(const std::string& original, bool on_terminal) {
  std::string text = printable(original, on_terminal ? "" : "\t\r\n");
  // Some spreadsheets trim a cell before they look for a formula.
  if (const size_t sign = text.find_first_of("=+-@\t\r"); sign != text.npos && sign == text.find_first_not_of(" \n"))
    text.insert(text.begin(), '\'');
  // Some spreadsheets also split at semicolons and tabs.
  if (text.find_first_of("\",;\t\r\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

std::string cell_text(const Scalar& cell, bool on_terminal) {
  if (const auto* count = std::get_if<uint64_t>(&cell)) return fmt::to_string(*count);
  if (const auto* number = std::get_if<double>(&cell)) return std::isnan(*number) ? "" : fmt::to_string(*number);
  return text_cell(std::get<std::string>(cell), on_terminal);
}

}  // namespace

std::string csv_row(std::span<const Scalar> cells, bool on_terminal) {
  std::string row;
  for (size_t i = 0; i < cells.size(); ++i) {
    if (i > 0) row += ',';
    row += cell_text(cells[i], on_terminal);
  }
  return row;
}

}  // namespace fecsim
