#include "sim/results/format.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "codes/core/error.hpp"
#include "sim/results/hdf5.hpp"
#include "sim/results/marks.hpp"
#include "sim/theory/theory.hpp"

namespace fecsim {
namespace {

void require_known_format(const Group& root) {
  const auto* version = root.attribute<uint64_t>("format_version");
  if (root.text("format") != kFormat || !version) refuse("this is not a results file: fecsim did not write it");
  if (*version == 0) refuse("this file is damaged: its format_version is below 1");
  if (*version > kFormatVersion) {
    refuse("this file has format {}, and fecsim {} reads up to format {}; it needs a newer release", *version,
           program_version(), kFormatVersion);
  }
}

// A user's dataset of another length stays only among the additions.
void require_row_a_point(Group& curve) {
  const size_t points = axis_of(curve).size();
  std::erase_if(curve.datasets, [&](const Dataset& one) { return one.size() != points && curve.was_added(one.name); });
  for (const Dataset& dataset : curve.datasets) {
    if (dataset.size() == points) continue;
    refuse("this file is damaged: curves/{}/{} has {} rows for {} points", curve.name, dataset.name, dataset.size(),
           points);
  }
}

}  // namespace

std::string program_version() { return FECSIM_VERSION; }

Group read_results(const std::filesystem::path& file, const std::vector<std::string>& curves) {
  if (access(file.c_str(), R_OK) != 0) refuse("cannot read this file: {}", std::strerror(errno));
  if (!std::filesystem::is_regular_file(file)) refuse("this is not a results file: it is a folder, device or pipe");
  Group results = read_hdf5(file, require_known_format, curves);
  for (Group& list : results.groups) {
    if ((list.name != "curves" && list.name != kRetired) || results.was_added(list.name)) continue;
    std::erase_if(list.groups, [&](const Group& group) { return list.was_added(group.name); });
    for (Group& curve : list.groups) require_row_a_point(curve);
  }
  mark_older_file(results);
  return results;
}

std::span<const Group> curves_of(const Group& results) {
  const Group* curves = results.group("curves");
  return curves ? curves->groups : std::span<const Group>();
}

std::span<const Group> retired_curves_of(const Group& results) {
  const Group* curves = results.group(kRetired);
  return curves && !results.was_added(kRetired) ? curves->groups : std::span<const Group>();
}

const std::vector<double>& axis_of(const Group& curve) {
  const auto* x = curve.column<double>("x");
  if (!x) refuse("this file is damaged: curves/{}/x is missing", curve.name);
  return *x;
}

void add_estimates(const std::string& name, const std::string& description, const std::vector<Estimate>& estimates,
                   double confidence, Group& curve) {
  const std::string interval = fmt::format("end of the {:.10g}% confidence interval of {}", 100 * confidence, name);
  add(curve, name, description, estimates, &Estimate::value);
  add(curve, name + "_lo", "lower " + interval, estimates, &Estimate::low);
  add(curve, name + "_hi", "upper " + interval, estimates, &Estimate::high);
}

Estimate stored_rate(const Group& curve, const std::string& name, size_t row) {
  const auto value_of = [&](const char* end) {
    const auto* column = curve.column<double>(name + end);
    return column != nullptr ? column->at(row) : Estimate{}.value;
  };
  return {value_of(""), value_of("_lo"), value_of("_hi")};
}

Estimate quoted_rate(const Group& curve, const std::string& name, size_t row) {
  const Estimate rate = stored_rate(curve, name, row);
  const auto* unreliable = curve.column<uint64_t>(name + kUnreliable);
  const bool only_a_limit = (unreliable != nullptr && unreliable->at(row) != 0) || rate.value == kLeastRate;
  return only_a_limit ? Estimate{0, 0, rate.high} : rate;
}

}  // namespace fecsim
