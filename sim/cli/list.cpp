// fecsim list: the codes, decoders and channels, from their own descriptions.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <strings.h>

#include <cmath>

#include "channels/registry.hpp"
#include "channels/units.hpp"
#include "codes/combine/registry.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/terminal.hpp"

namespace fecsim {
namespace {

struct Section {
  const char* title;
  const char* kind;
  std::vector<Description> entries = {};
};

Section section_of(const char* title, const char* kind, const auto& families) {
  Section section{title, kind};
  for (const auto& family : families) section.entries.push_back(family.description);
  return section;
}

std::vector<Section> catalogue() {
  return {section_of("Codes", "code", code_families()), section_of("Decoders", "decoder", decoder_families()),
          section_of("Channels", "channel", channel_families())};
}

std::string range_of(const char* kind, const Parameter& parameter) {
  constexpr double kUnbounded = 0x1p53;
  const bool has_least = parameter.least > -kUnbounded;
  const bool has_most = parameter.most < kUnbounded;
  if (parameter.least == parameter.most) return fmt::to_string(parameter.least);
  if (has_least && has_most) return fmt::format("{}, {} to {}", kind, parameter.least, parameter.most);
  if (has_least) return fmt::format("{}, at least {}", kind, parameter.least);
  if (has_most) return fmt::format("{}, at most {}", kind, parameter.most);
  return kind;
}

std::string values_of(const Parameter& parameter) {
  switch (parameter.kind) {
    case Parameter::Kind::flag:
      return "true or false";
    case Parameter::Kind::integer:
      return range_of("integer", parameter);
    case Parameter::Kind::real:
      return range_of("number", parameter);
    case Parameter::Kind::choice:
      return fmt::format("{}{}", fmt::join(parameter.choices, ", "), is_unit(parameter) ? ", or an integer" : "");
    case Parameter::Kind::code:
      return "a code";
    case Parameter::Kind::codes:
      return "a list of codes";
    case Parameter::Kind::matrix:
    case Parameter::Kind::sparse_matrix:
      return "rows, or a file";
    case Parameter::Kind::reals:
      return "list of numbers";
    case Parameter::Kind::shifts:
    case Parameter::Kind::points:
    case Parameter::Kind::real_rows:
      return "rows of numbers, or a file";
    case Parameter::Kind::pattern:
      return "0s and 1s, or a file";
    case Parameter::Kind::channels:
      return "list of channels";
    case Parameter::Kind::text:
      return "text";
    case Parameter::Kind::integers:
      return fmt::format("list of integers, or a file{}{}", parameter.choices.empty() ? "" : ", or ",
                         fmt::join(parameter.choices, ", "));
    case Parameter::Kind::texts:
      return "list of texts";
    case Parameter::Kind::polynomial:
      return "polynomial";
  }
  return "";
}

std::string default_of(const Parameter& parameter) {
  if (!parameter.fallback) return parameter.required ? "required" : "optional";
  const auto text = []<class T>(const T& value) -> std::string {
    if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::string>) return fmt::format("{}", value);
    return "optional";
  };
  return std::visit(text, *parameter.fallback);
}

std::vector<Cells> parameter_rows(const Description& entry) {
  std::vector<Cells> rows{{"parameter", "values", "default", "meaning"}};
  for (const Parameter& parameter : entry.parameters) {
    rows.push_back({parameter.name, values_of(parameter), default_of(parameter), parameter.help});
  }
  return rows;
}

std::string first_sentence(const std::string& text) {
  const size_t end = text.find(". ");
  return end == std::string::npos ? text : text.substr(0, end + 1);
}

void print_overview() {
  for (const Section& section : catalogue()) {
    std::vector<Cells> rows;
    for (const Description& entry : section.entries) {
      std::vector<std::string> names;
      names.reserve(entry.parameters.size());
      for (const Parameter& parameter : entry.parameters) names.push_back(parameter.name);
      rows.push_back({entry.name, first_sentence(entry.summary)});
      if (!names.empty()) rows.push_back({"", fmt::format("parameters: {}", fmt::join(names, ", "))});
      rows.push_back({"", "example: " + entry.example});
    }
    print_line(fmt::format("{}\n{}", section.title, align_columns(rows, Align::left)));
  }
  print_line("fecsim list NAME gives the ranges, defaults and meanings of the parameters.");
}

void print_entries_named(const std::string& name) {
  std::vector<std::string> names;
  std::vector<std::string> pages;
  for (const Section& section : catalogue()) {
    for (const Description& entry : section.entries) {
      names.push_back(entry.name);
      if (strcasecmp(entry.name.c_str(), name.c_str()) != 0) continue;
      const std::string table =
          entry.parameters.empty() ? "" : align_columns(parameter_rows(entry), Align::left) + "\n";
      pages.push_back(fmt::format("{} ({}): {}\n\n{}  example: {}\n", entry.name, section.kind, entry.summary, table,
                                  entry.example));
    }
  }
  if (pages.empty()) refuse("there is no code, decoder or channel \"{}\"; {}", name, suggest(name, names));
  print(fmt::to_string(fmt::join(pages, "\n")));
}

std::string markdown_text(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    if (letter == '|' || letter == '*' || letter == '<') escaped += '\\';
    escaped += letter;
  }
  return escaped;
}

void print_markdown_entry(const Description& entry) {
  print_line(fmt::format("\n### `{}`\n\n{}\n", entry.name, markdown_text(entry.summary)));
  if (!entry.parameters.empty()) {
    print_line("| parameter | values | default | meaning |\n| --- | --- | --- | --- |");
    for (const Parameter& parameter : entry.parameters) {
      print_line(fmt::format("| `{}` | {} | {} | {} |", parameter.name, values_of(parameter), default_of(parameter),
                             markdown_text(parameter.help)));
    }
    print_line("");
  }
  print_line(fmt::format("```json\n{}\n```", entry.example));
}

void print_markdown() {
  print_line("# Catalogue\n\nEvery code, decoder and channel that an experiment can name.");
  print_line("`fecsim list --markdown > docs/catalogue.md` writes this page from the descriptions in the source.");
  for (const Section& section : catalogue()) {
    print_line(fmt::format("\n## {}", section.title));
    for (const Description& entry : section.entries) print_markdown_entry(entry);
  }
}

}  // namespace

Exit list_command(const ListOptions& options) {
  if (options.markdown) {
    print_markdown();
  } else if (options.name.empty()) {
    print_overview();
  } else {
    print_entries_named(options.name);
  }
  return Exit::done;
}

}  // namespace fecsim
