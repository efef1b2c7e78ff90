#include "sim/cli/output/asymptotic_table.hpp"

#include <fmt/format.h>

#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/csv.hpp"
#include "sim/cli/output/terminal.hpp"

namespace fecsim {
namespace {

std::vector<std::string> column_names(std::span<const Group> alphabets) {
  std::vector<std::string> names{"delta"};
  for (const Group& alphabet : alphabets) {
    for (const Dataset& dataset : alphabet.datasets) {
      if (std::ranges::count(names, dataset.name) == 0) names.push_back(dataset.name);
    }
  }
  return names;
}

size_t row_count(const Group& alphabet) { return alphabet.datasets.front().size(); }

}  // namespace

std::string asymptotic_table(std::span<const Group> alphabets) {
  std::string text;
  for (const Group& alphabet : alphabets) {
    std::vector<Cells> rows(row_count(alphabet) + 1);
    for (const std::string& name : column_names({&alphabet, 1})) {
      const std::vector<double>& values = *alphabet.column<double>(name);
      rows.front().push_back(printable(name));
      for (size_t i = 0; i < values.size(); ++i) rows[i + 1].push_back(fmt::format("{:.6f}", values[i]));
    }
    text += fmt::format("rate against relative distance, q = {}\n", *alphabet.attribute<uint64_t>("q"));
    text += align_columns(rows, Align::left);
  }
  return text;
}

void print_asymptotic_csv(std::span<const Group> alphabets) {
  const std::vector<std::string> names = column_names(alphabets);
  std::vector<Scalar> cells{"q"};
  cells.insert(cells.end(), names.begin(), names.end());
  print_csv_row(cells);
  for (const Group& alphabet : alphabets) {
    for (size_t row = 0; row < row_count(alphabet); ++row) {
      cells = {*alphabet.attribute<uint64_t>("q")};
      for (const std::string& name : names) {
        const Dataset* dataset = find_named(alphabet.datasets, name);
        cells.push_back(dataset ? dataset->at(row) : "");
      }
      print_csv_row(cells);
    }
  }
}

}  // namespace fecsim
