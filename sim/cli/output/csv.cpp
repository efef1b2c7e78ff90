#include "sim/cli/output/csv.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <cmath>
#include <map>

#include "sim/cli/output/terminal.hpp"
#include "sim/results/format.hpp"
#include "sim/results/tables.hpp"
#include "sim/text/json.hpp"
#include "sim/text/size_limits.hpp"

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

using text::Json;

// A longer text is a trace or a table, and no value to sort by.
constexpr size_t kLongestText = 200;

void add_values(const Json& json, const std::string& name, const Attribute& axis, std::vector<Attribute>& found) {
  if (name == axis.name) return found.push_back(axis);
  if (const auto* object = json.as<Json::Object>()) {
    for (const text::Member& member : *object) {
      const bool is_decoder = name == "code" && member.key == "decoder";
      add_values(member.value, is_decoder ? member.key : name + "." + member.key, axis, found);
    }
  } else if (const auto* list = json.as<Json::List>()) {
    for (size_t i = 0; i < list->size() && (*list)[i].as<Json::Object>() != nullptr; ++i)
      add_values((*list)[i], fmt::format("{}[{}]", name, i), axis, found);
  } else if (const auto* number = json.as<Json::Number>()) {
    const char* digits = number->text.c_str();
    const bool is_count = number->text.find_first_not_of("0123456789") == std::string::npos;
    found.push_back(
        {name, is_count ? Scalar(uint64_t{std::strtoull(digits, nullptr, 10)}) : std::strtod(digits, nullptr)});
  } else if (const auto* flag = json.as<bool>()) {
    found.push_back({name, std::string(*flag ? "true" : "false")});
  } else if (const auto* words = json.as<std::string>(); words != nullptr && words->size() <= kLongestText) {
    found.push_back({name, *words});
  }
}

// Every single value in the JSON of its code, decoder and channel. One that is nested has its path, as in
// "code.code.t" or "channel.channels[0].p". The channel's axis, which is a list, has the value NaN.
// scripts/fecsim/parameters.py has the same rules.
std::vector<Attribute> parameter_columns(const Group& curve) {
  std::vector<Attribute> found;
  for (const char* owner : {"code", "channel"}) {
    const text::ReadingQuota quota;
    try {
      add_values(text::parse_json(curve.text(owner)), owner, {"channel." + curve.text("x_name"), std::nan("")}, found);
    } catch (const InputError&) {
      continue;  // the other columns of an edited file can still be shown
    }
  }
  return found;
}

// What tells curves apart in a spreadsheet. Their JSON is left out, since it can hold a whole matrix.
constexpr std::array<const char*, 15> kCsvAttributes{
    "label",
    "code_label",
    "channel_label",
    "channel_type",
    "decoder",
    "method",
    "q",
    "n",
    "k",
    "rate",
    "d",
    "designed_distance",
    "t",
    "words_per_trial",
    "x_name",
};

// Calls `visit(path, dataset)` for each dataset in and below a curve.
void each_dataset(const Group& group, const std::string& prefix, const auto& visit) {
  for (const Dataset& dataset : group.datasets) visit(prefix + dataset.name, dataset);
  for (const Group& child : group.groups) {
    if (child.name != "state" && child.name != kKeptFailures && child.name != kHistograms && child.name != kFailingSets)
      each_dataset(child, prefix + child.name + "/", visit);
  }
}

// The code's first, then the decoder's and the channel's.
std::vector<std::string> parameter_names(const std::vector<std::vector<Attribute>>& by_curve) {
  std::vector<std::string> names;
  for (const char* owner : {"code", "decoder", "channel"}) {
    for (const std::vector<Attribute>& parameters : by_curve) {
      for (const Attribute& parameter : parameters) {
        if (parameter.name.starts_with(owner) && std::ranges::count(names, parameter.name) == 0)
          names.push_back(parameter.name);
      }
    }
  }
  return names;
}

}  // namespace

void print_csv_row(std::span<const Scalar> cells) {
  static const bool on_terminal = isatty(STDOUT_FILENO) != 0;
  std::vector<std::string> texts;
  texts.reserve(cells.size());
  for (const Scalar& cell : cells) texts.push_back(cell_text(cell, on_terminal));
  print_line(fmt::to_string(fmt::join(texts, ",")));
}

void print_csv(std::span<const Group> curves) {
  std::vector<std::string> paths;
  std::vector<std::vector<Attribute>> parameters;
  for (const Group& curve : curves) {
    each_dataset(curve, "", [&](const std::string& path, const Dataset& dataset) {
      if (dataset.size() == axis_of(curve).size() && std::ranges::count(paths, path) == 0) paths.push_back(path);
    });
    parameters.push_back(parameter_columns(curve));
  }
  const std::vector<std::string> names = parameter_names(parameters);
  std::vector<Scalar> cells{"curve"};
  cells.insert(cells.end(), kCsvAttributes.begin(), kCsvAttributes.end());
  cells.insert(cells.end(), paths.begin(), paths.end());
  cells.insert(cells.end(), names.begin(), names.end());
  print_csv_row(cells);

  for (size_t index = 0; index < curves.size(); ++index) {
    const Group& curve = curves[index];
    const std::string axis = "channel." + curve.text("x_name");
    std::map<std::string, const Dataset*> datasets;
    each_dataset(curve, "", [&](const std::string& path, const Dataset& dataset) { datasets[path] = &dataset; });
    for (size_t row = 0; row < axis_of(curve).size(); ++row) {
      cells = {number_of(curve)};
      for (const char* name : kCsvAttributes) {
        const Attribute* attribute = find_named(curve.attributes, name);
        cells.push_back(attribute ? attribute->value : "");
      }
      for (const std::string& path : paths) {
        const Dataset* dataset = datasets[path];
        cells.push_back(dataset && row < dataset->size() ? dataset->at(row) : "");
      }
      for (const std::string& name : names) {
        const Attribute* parameter = find_named(parameters[index], name);
        cells.push_back(parameter == nullptr ? "" : name == axis ? Scalar(axis_of(curve)[row]) : parameter->value);
      }
      print_csv_row(cells);
    }
  }
}

}  // namespace fecsim
