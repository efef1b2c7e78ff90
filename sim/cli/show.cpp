// fecsim show: prints a results file. It works from what the file holds, so later datasets appear unasked.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

#include "codes/core/error.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/asymptotic_table.hpp"
#include "sim/cli/output/crossings.hpp"
#include "sim/cli/output/csv.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/results_table.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/point_text.hpp"
#include "sim/estimate/throughput.hpp"
#include "sim/results/asymptotic.hpp"
#include "sim/results/format.hpp"
#include "sim/results/marks.hpp"
#include "sim/results/tables.hpp"
#include "sim/theory/raw_ber.hpp"

namespace fecsim {
namespace {

// Each distinct line of a text attribute, with the curves that have it named before it.
std::vector<std::pair<std::string, std::string>> lines_with_owners(const Group& results, const char* attribute) {
  const std::span<const Group> curves = curves_of(results);
  std::vector<std::pair<std::string, Positions>> lines;
  for (size_t i = 0; i < curves.size(); ++i) {
    std::istringstream text(curves[i].text(attribute));
    for (std::string line; std::getline(text, line);) {
      const auto found = std::ranges::find(lines, line, &std::pair<std::string, Positions>::first);
      (found != lines.end() ? *found : lines.emplace_back(line, Positions{})).second.push_back(i);
    }
  }
  std::vector<std::pair<std::string, std::string>> owned;
  for (const auto& [line, owners] : lines) {
    const std::string first = curves[owners.front()].text("label");
    owned.emplace_back(owners.size() == 1               ? first
                       : owners.size() == curves.size() ? "every curve"
                                                        : fmt::format("{} and {} more", first, owners.size() - 1),
                       line);
  }
  return owned;
}

void warn_of_stale_numbers(const Group& results) {
  constexpr const char* kRemedy = "run the experiment into this file again to renew them";
  for (const auto& [owner, names] : lines_with_owners(results, "stale")) {
    tell(
        fmt::format("warning: {}: {} are stale: an earlier release worked them out in a way that can be wrong here; {}",
                    owner, names, kRemedy));
  }
  for (const Group& curve : curves_of(results)) {
    std::istringstream lines(curve.text(kFaults));
    for (std::string fault; std::getline(lines, fault);) {
      tell(fmt::format("warning: {}: its rates may be wrong, since in the release that counted them {}; {}",
                       curve.text("label"), fault, kRemedy));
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
  for (const Dataset& dataset : group.datasets) {
    const auto* texts = std::get_if<std::vector<std::string>>(&dataset.values);
    const bool holds_lists = group.name == kFailingSets && (dataset.name == "nodes" || dataset.name == "checks");
    object.set(dataset.name, holds_lists && texts != nullptr
                                 ? JsonOutput::embed(fmt::format("[{}]", fmt::join(*texts, ",")))
                                 : JsonOutput(dataset.values));
  }
  for (const Group& child : group.groups) {
    if (group.name.empty() && (child.name == "curves" || child.name == kRetired)) {
      JsonOutput curves = JsonOutput::array();
      for (const Group& curve : child.groups) curves.append(to_json(curve));
      object.set(child.name, std::move(curves));
    } else if (child.name != "state") {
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

// Those of --rate, in its order. None if it is not given.
std::vector<std::string> chosen_rates(const ShowOptions& options) {
  if (!options.rates) return {};
  std::vector<std::string> names;
  names.reserve(std::size(kRates) + 1);
  for (const Measure measure : kRates) names.emplace_back(kMeasures[measure].rate);
  names.emplace_back(kThroughput);
  std::vector<std::string> rates;
  std::istringstream list(*options.rates + ",");
  for (std::string name; std::getline(list, name, ',');) {
    if (std::ranges::count(names, name) == 0)
      refuse(R"(--rate: "{}" is no rate; give one of {}, or a list such as wer,uer)", name, fmt::join(names, ", "));
    if (std::ranges::count(rates, name) == 0) rates.push_back(name);
  }
  if (options.at && rates.size() > 1)
    refuse("--rate: --at reads one rate, and {} are several; give one", *options.rates);
  if (!options.at && (options.csv || options.json))
    refuse("--rate: it chooses the columns of the table, and --csv and --json have them all; leave it out");
  return rates;
}

}  // namespace

Exit show_command(const ShowOptions& options) {
  const std::vector<std::string> rates = chosen_rates(options);
  Group results = at_place(options.file, [&] { return read_results(options.file, options.curves); });
  const std::vector<std::string> of_retired = place_retired_curves(results, options);
  if (options.failures) {
    at_place(options.file, [&] { print_failures(curves_of(results)); });
  } else if (options.at) {
    print_crossings(results, rates.empty() ? "wer" : rates[0], options);
  } else if (curves_of(results).empty() && results.group("bounds") && !options.json) {
    const auto alphabets = at_place(options.file, [&] { return alphabets_of(results); });
    options.csv ? print_asymptotic_csv(alphabets) : print(asymptotic_table(alphabets));
  } else if (options.csv) {
    print_csv(curves_of(results));
  } else if (options.json) {
    print_line(to_json(results).text());
  } else {
    print(results_table(results, rates));
    flush_output();
    for (const auto& [owner, line] : lines_with_owners(results, "absent")) {
      // The table seldom has that column, so nobody misses it here.
      if (!line.starts_with(kRawBer)) tell(fmt::format("{}: no {}", owner, line));
    }
  }
  for (const std::string& remark : of_retired) tell(remark);
  warn_of_stale_numbers(results);
  return Exit::done;
}

}  // namespace fecsim
