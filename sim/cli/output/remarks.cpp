#include "sim/cli/output/remarks.hpp"

#include <fmt/format.h>

#include <sstream>

#include "sim/results/format.hpp"
#include "sim/results/marks.hpp"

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

}  // namespace

std::vector<std::string> absence_remarks(const Group& results) {
  std::vector<std::string> remarks;
  for (const auto& [owner, line] : lines_with_owners(results, "absent"))
    remarks.push_back(fmt::format("{}: no {}", owner, line));
  return remarks;
}

std::string why_absent(const Group& curve, const std::string& dataset) {
  std::istringstream text(curve.text("absent"));
  for (std::string line; std::getline(text, line);) {
    const size_t colon = line.find(": ");
    if (colon != std::string::npos &&
        (" " + line.substr(0, colon) + ",").find(" " + dataset + ",") != std::string::npos)
      return line.substr(colon + 2);
  }
  return "";
}

std::vector<std::string> stale_warnings(const Group& results) {
  std::vector<std::string> warnings;
  for (const auto& [owner, names] : lines_with_owners(results, "stale")) {
    warnings.push_back(
        fmt::format("{}: {} are stale: an earlier release worked them out in a way that can be wrong here; "
                    "run the experiment into this file again to renew them",
                    owner, names));
  }
  for (const Group& curve : curves_of(results)) {
    std::istringstream lines(curve.text(kFaults));
    for (std::string fault; std::getline(lines, fault);) {
      warnings.push_back(
          fmt::format("{}: its rates may be wrong, since in the release that counted them {}; run the "
                      "experiment into this file again to renew them",
                      curve.text("label"), fault));
    }
  }
  return warnings;
}

}  // namespace fecsim
