// fecsim completion: a bash script, with a table of what may be typed where.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

#include "channels/registry.hpp"
#include "codes/combine/registry.hpp"
#include "codes/families/crc_models.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/completion_script.hpp"
#include "sim/cli/installation.hpp"
#include "sim/cli/output/terminal.hpp"

namespace fecsim {
namespace {

// A place on the command line, and how the script's _fecsim_value completes it.
using CompletionTable = std::vector<std::pair<std::string, std::string>>;

std::string with_each_replaced(std::string text, std::string_view from, std::string_view to) {
  for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string shell_quoted(const std::string& text) { return "'" + with_each_replaced(text, "'", R"('\'')") + "'"; }

std::string any_word_of(const std::vector<std::string>& words) { return fmt::format("one {}", fmt::join(words, " ")); }

std::vector<std::string> family_names(const auto&... lists) {
  std::vector<std::string> names;
  const auto add = [&](const auto& families) {
    for (const auto& family : families) names.push_back(family.description.name);
  };
  (add(lists), ...);
  return names;
}

std::string crc_model_completion() {
  std::vector<std::string> names;
  for (const NamedCrc& crc : named_crcs()) {
    names.push_back(crc.name);
    names.insert(names.end(), crc.aliases.begin(), crc.aliases.end());
  }
  return any_word_of(names);
}

std::vector<std::string> example_names() {
  std::vector<std::string> names;
  try {
    for (const std::filesystem::path& file : example_files()) names.push_back(file.stem());
  } catch (const std::runtime_error&) {
    return {};  // a program that has lost its examples can complete all else
  }
  return names;
}

std::string argument_completion(const std::string& value) {
  if (const size_t open = value.find('{'); open != std::string::npos) {
    const std::string choices = with_each_replaced(value.substr(open + 1, value.find('}') - open - 1), ",", " ");
    return (value.ends_with("...") ? "several " : "one ") + choices;
  }
  if (value.starts_with("FILE.")) return "file " + value.substr(value.find('.'));
  if (value == "FILE" || value == "FOLDER" || value == "INPUT" || value == "TRACE" || value == "FIGURE") return "file";
  if (value == "EXPERIMENT") return fmt::format("experiment {}", fmt::join(example_names(), " "));
  if (value == "CODE") return "code";
  if (value == "CHANNEL") return "channel";
  if (value == "MODEL") return crc_model_completion();
  if (value == "NAME") return any_word_of(family_names(code_families(), decoder_families(), channel_families()));
  return "nothing";
}

// Empty for a value that cannot be guessed.
std::string parameter_completion(const Parameter& parameter) {
  using Kind = Parameter::Kind;
  if (parameter.kind == Kind::flag) return "one true false";
  if (parameter.kind == Kind::choice) return any_word_of(parameter.choices);
  if (parameter.kind == Kind::code) return "code";
  constexpr std::array kTables{Kind::matrix,    Kind::sparse_matrix, Kind::pattern,
                               Kind::real_rows, Kind::shifts,        Kind::points};
  return std::ranges::count(kTables, parameter.kind) > 0 ? "file" : "";
}

void add_short_forms(CompletionTable& table, const char* noun, const auto& families,
                     const std::vector<Parameter>& common) {
  std::vector<std::string> names;
  for (const auto& family : families) {
    const Description& description = family.description;
    names.push_back(description.name + (description.parameters.empty() ? "" : ":"));
    std::vector<Parameter> parameters = description.parameters;
    parameters.insert(parameters.end(), common.begin(), common.end());
    std::vector<std::string> keys;
    for (const Parameter& parameter : parameters) {
      keys.push_back(parameter.name);
      if (const std::string values = parameter_completion(parameter); !values.empty()) {
        table.emplace_back(fmt::format("{} {} {}=", noun, description.name, parameter.name), values);
      }
    }
    table.emplace_back(fmt::format("{} {}:", noun, description.name), fmt::to_string(fmt::join(keys, " ")));
  }
  table.emplace_back(fmt::format("{} names", noun), any_word_of(names));
}

bool is_plain_name(const std::string& name) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-' || c == '.'; };
  return !name.empty() && name.front() != '-' && std::ranges::all_of(name, is_plain);
}

}  // namespace

Exit completion_command(const CompletionOptions& options) {
  if (!is_plain_name(options.program)) {
    throw InputError("PROGRAM", fmt::format(R"("{}" is not a name of letters, digits, ".", "_" and "-"; leave out )"
                                            "its folder",
                                            options.program));
  }
  CompletionTable table;
  for (const auto& [place, value] : options.places) table.emplace_back(place, argument_completion(value));
  add_short_forms(table, "code", code_families(), {Parameter::choice("decoder", "", family_names(decoder_families()))});
  add_short_forms(table, "channel", channel_families(), {});
  std::vector<std::string> rows;
  rows.reserve(table.size());
  for (const auto& [place, completion] : table) {
    rows.push_back(fmt::format("    [{}]={}", shell_quoted(place), shell_quoted(completion)));
  }

  // Two programs with different families can be completed in one shell.
  std::string script = with_each_replaced(std::string(kCompletionScript), "_fecsim", "_complete_" + options.program);
  script = with_each_replaced(script, "@PROGRAM@", options.program);
  print(with_each_replaced(script, "@TABLE@", fmt::to_string(fmt::join(rows, "\n"))));
  return Exit::done;
}

}  // namespace fecsim
