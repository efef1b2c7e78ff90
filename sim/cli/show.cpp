// fecsim show: prints a results file. It works from what the file holds, so later datasets appear unasked.
#include <unistd.h>

#include <map>

#include "codes/core/error.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/asymptotic_table.hpp"
#include "sim/cli/output/crossings.hpp"
#include "sim/cli/output/csv.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/remarks.hpp"
#include "sim/cli/output/results_table.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/point_text.hpp"
#include "sim/results/asymptotic.hpp"
#include "sim/results/format.hpp"
#include "sim/results/parameters.hpp"
#include "sim/results/tables.hpp"

namespace fecsim {
namespace {

// What tells curves apart in a spreadsheet. Their JSON is left out, since it can hold a whole matrix.
constexpr std::array kCsvAttributes{"label",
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
                                    "x_name"};

bool is_for_readers(const Group& group) { return group.name != "state"; }

// Calls `visit(path, dataset)` for each dataset in and below a curve.
void each_dataset(const Group& group, const std::string& prefix, const auto& visit) {
  for (const Dataset& dataset : group.datasets) visit(prefix + dataset.name, dataset);
  for (const Group& child : group.groups) {
    if (is_for_readers(child) && child.name != kKeptFailures && child.name != kHistograms)
      each_dataset(child, prefix + child.name + "/", visit);
  }
}

std::vector<std::string> dataset_paths(std::span<const Group> curves) {
  std::vector<std::string> paths;
  for (const Group& curve : curves) {
    each_dataset(curve, "", [&](const std::string& path, const Dataset& dataset) {
      if (dataset.size() == axis_of(curve).size() && std::ranges::count(paths, path) == 0) paths.push_back(path);
    });
  }
  return paths;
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

// Its place in the file, which may hold curves that were not read.
uint64_t number_of(const Group& curve) { return std::strtoull(curve.name.c_str(), nullptr, 10); }

void print_csv(std::span<const Group> curves) {
  const bool on_terminal = isatty(STDOUT_FILENO) != 0;
  const std::vector<std::string> paths = dataset_paths(curves);
  std::vector<Scalar> cells{"curve"};
  cells.insert(cells.end(), kCsvAttributes.begin(), kCsvAttributes.end());
  cells.insert(cells.end(), paths.begin(), paths.end());
  std::vector<std::vector<Attribute>> parameters;
  for (const Group& curve : curves) parameters.push_back(parameter_columns(curve));
  const std::vector<std::string> names = parameter_names(parameters);
  cells.insert(cells.end(), names.begin(), names.end());
  print_line(csv_row(cells, on_terminal));

  for (uint64_t index = 0; index < curves.size(); ++index) {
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
      print_line(csv_row(cells, on_terminal));
    }
  }
}

void print_failures(std::span<const Group> curves) {
  bool has_any = false;
  for (const Group& curve : curves) {
    if (curve.group(kKeptFailures) == nullptr) continue;
    if (std::exchange(has_any, true)) print_line("");
    print_line(printable(curve.text("label")) + "\ncode  " + printable(curve.text("code")));
    const std::vector<std::string> axis = x_texts(axis_of(curve));
    for (size_t row = 0; row < axis.size(); ++row) {
      const std::string point = fmt::format("{} = {}", curve.text("x_name"), axis[row]);
      for (const KeptFailure& failure : read_kept_failures(curve, row)) {
        print_line(
            printable(fmt::format("{}, trial {}: {}\n  sent      {}\n  received  {}\n  decoded   {}", point,
                                  failure.trial, failure.status, failure.sent, failure.received, failure.decoded),
                      "\n"));
      }
    }
  }
  if (!has_any) tell("this file holds no failed words; fecsim run --keep-failures N stores them");
}

JsonOutput to_json(const Attribute& attribute) {
  const bool holds_json = attribute.name == "experiment" || attribute.name == "code" || attribute.name == "channel";
  if (const auto* text = std::get_if<std::string>(&attribute.value); text && holds_json)
    return JsonOutput::embed(*text);
  return attribute.value;
}

JsonOutput to_json(const Group& group) {
  JsonOutput object = JsonOutput::object();
  for (const Attribute& attribute : group.attributes) object.set(attribute.name, to_json(attribute));
  for (const Dataset& dataset : group.datasets) object.set(dataset.name, dataset.values);
  for (const Group& child : group.groups) {
    if (group.name.empty() && (child.name == "curves" || child.name == kRetired)) {
      JsonOutput curves = JsonOutput::array();
      for (const Group& curve : child.groups) curves.append(to_json(curve));
      object.set(child.name, std::move(curves));
    } else if (is_for_readers(child)) {
      object.set(child.name, to_json(child));
    }
  }
  return object;
}

// Drops them, or puts them after the others; in JSON they have a list of their own. Returns what to say of them.
std::vector<std::string> place_retired_curves(Group& results, const ShowOptions& options) {
  const size_t count = retired_curves_of(results).size();
  if (count == 0) return {};
  std::vector<Group> retired = std::move(results.group(kRetired)->groups);
  std::erase_if(results.groups, [](const Group& group) { return group.name == kRetired; });
  if (!options.retired) {
    if (options.json || options.csv) return {};
    return {fmt::format("--retired also shows {} that started again",
                        count == 1 ? "a curve" : fmt::format("{} curves", count))};
  }
  std::erase_if(retired, [&](const Group& old) {
    return !options.curves.empty() && std::ranges::count(curves_of(results), old.text("label"),
                                                         [](const Group& curve) { return curve.text("label"); }) == 0;
  });
  if (options.json || results.group("curves") == nullptr) {
    results.groups.push_back({.name = kRetired, .groups = std::move(retired)});
    return {};
  }

  std::vector<std::string> remarks;
  std::vector<Group>& curves = results.group("curves")->groups;
  for (Group& old : retired) {
    const std::string mark = fmt::format(" (retired {})", number_of(old));
    for (Attribute& attribute : old.attributes) {
      if (attribute.name == "label" || attribute.name == "code_label")
        attribute.value = old.text(attribute.name) + mark;
    }
    remarks.push_back(fmt::format("{}: {}", old.text("label"), old.text("reason")));
    old.name = std::to_string(curves.empty() ? 0 : number_of(curves.back()) + 1);
    curves.push_back(std::move(old));
  }
  return remarks;
}

}  // namespace

Exit show_command(const ShowOptions& options) {
  Group results = at_place(options.file, [&] { return read_results(options.file, options.curves); });
  const std::vector<std::string> of_retired = place_retired_curves(results, options);
  if (options.failures) {
    at_place(options.file, [&] { print_failures(curves_of(results)); });
  } else if (options.at) {
    print_crossings(results, options);
  } else if (curves_of(results).empty() && results.group("bounds") && !options.json) {
    const auto alphabets = at_place(options.file, [&] { return alphabets_of(results); });
    print(options.csv ? asymptotic_csv(alphabets, isatty(STDOUT_FILENO) != 0) : asymptotic_table(alphabets));
  } else if (options.csv) {
    print_csv(curves_of(results));
  } else if (options.json) {
    print_line(to_json(results).text());
  } else {
    print(results_table(results));
    flush_output();
    for (const std::string& remark : absence_remarks(results)) tell(remark);
  }
  for (const std::string& remark : of_retired) tell(remark);
  warn(stale_warnings(results));
  return Exit::done;
}

}  // namespace fecsim
