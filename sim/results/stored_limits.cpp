#include "sim/results/stored_limits.hpp"

#include <fmt/ranges.h>

#include <bit>
#include <set>
#include <sstream>

#include "sim/experiment/canonical.hpp"
#include "sim/results/format.hpp"

namespace fecsim {
namespace {

// Raised when a limit is added or its value changes, so that files which have the earlier ones get the new.
constexpr uint64_t kLimitsRevision = 1;

using LimitNames = std::set<std::string>;

uint64_t digest_of_numbers(uint64_t digest, std::span<const double> numbers) {
  for (const double number : numbers) digest = experiment::hash_pair(digest, std::bit_cast<uint64_t>(number));
  return digest;
}

// A sum, since a file does not keep the order of attributes.
uint64_t digest_of_limits(const CurveTheory& limits) {
  using experiment::hash_text;
  uint64_t sum = 0;
  for (const auto& [name, description, values] : limits.series)
    sum += digest_of_numbers(hash_text(name + description), values);
  for (const auto& [name, value] : limits.figures) sum += digest_of_numbers(hash_text(name), {&value, 1});
  for (const auto& [name, text] : limits.names) sum += hash_text(name + text);
  for (const auto& [names, why] : limits.absences) {
    for (const std::string& name : names) sum += hash_text(name + why);
  }
  return sum;
}

std::string digest_of_limits(const Plan& plan, const Theory& limits) {
  uint64_t digest = experiment::hash_text(fmt::format("{} {} {}", program_version(), kLimitsVersion, kLimitsRevision));
  const auto mix = [&](uint64_t more) { digest = experiment::hash_pair(digest, more); };
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    const Curve& curve = plan.curves[i];
    for (const std::string* text : {&curve.codec.json, &curve.channel_json, &curve.x_name})
      mix(experiment::hash_text(*text));
    for (const Point& point : curve.points) mix(point.identity);
    mix(digest_of_limits(limits[i]));
  }
  return fmt::format("{:016x}", digest);
}

void take_series(const Group& group, const std::string& path, const LimitNames& names, CurveTheory& limits) {
  for (const auto& [name, description, column] : group.datasets) {
    const auto* values = std::get_if<std::vector<double>>(&column);
    if (values != nullptr && names.contains(path + name)) limits.series.push_back({path + name, description, *values});
  }
  for (const Group& inner : group.groups) take_series(inner, path + inner.name + "/", names, limits);
}

// Each line is "name, name: why".
void take_absences(const std::string& absent, const LimitNames& names, CurveTheory& limits) {
  std::istringstream lines(absent);
  for (std::string list, why; std::getline(lines, list, ':') && std::getline(lines.ignore(), why);) {
    std::istringstream listed(list);
    for (std::string name; std::getline(listed >> std::ws, name, ',');) {
      if (names.contains(name)) limits.omit({name}, why);
    }
  }
}

CurveTheory limits_in(const Group& curve, const LimitNames& names) {
  CurveTheory limits;
  take_series(curve, "", names, limits);
  for (const auto& [name, value] : curve.attributes) {
    if (!names.contains("@" + name)) continue;
    if (const auto* figure = std::get_if<double>(&value)) limits.figures.emplace_back(name, *figure);
    if (const auto* text = std::get_if<std::string>(&value)) limits.names.emplace_back(name, *text);
  }
  LimitNames absent;
  for (const std::string& name : names) {
    if (name.starts_with('-')) absent.insert(name.substr(1));
  }
  take_absences(curve.text("absent"), absent, limits);
  return limits;
}

}  // namespace

// An attribute's name is marked with @, and one that is absent from some curve with a minus.
Attribute record_of_limits(const Plan& plan, const Theory& limits) {
  LimitNames names;
  for (const CurveTheory& curve : limits) {
    for (const Series& series : curve.series) names.insert(series.name);
    for (const auto& [name, value] : curve.figures) names.insert("@" + name);
    for (const auto& [name, text] : curve.names) names.insert("@" + name);
    for (const Absence& absence : curve.absences) {
      for (const std::string& name : absence.names) names.insert("-" + name);
    }
  }
  return {kLimitsRecord, fmt::format("{}\n{}", digest_of_limits(plan, limits), fmt::join(names, "\n"))};
}

std::optional<Theory> stored_limits(const Plan& plan, const Group& results) {
  std::istringstream record(results.text(kLimitsRecord));
  std::string digest;
  if (!std::getline(record, digest) || curves_of(results).size() != plan.curves.size()) return std::nullopt;
  LimitNames names;
  for (std::string name; std::getline(record, name);) names.insert(name);
  Theory limits;
  for (const Group& curve : curves_of(results)) limits.push_back(limits_in(curve, names));
  if (digest_of_limits(plan, limits) != digest) return std::nullopt;
  return limits;
}

bool has_notes_on_datasets(const Group& group) {
  const auto is_note = [](const Addition& added) { return !added.member.empty() && !added.attribute.empty(); };
  return std::ranges::any_of(group.additions, is_note) || std::ranges::any_of(group.groups, has_notes_on_datasets);
}

}  // namespace fecsim
