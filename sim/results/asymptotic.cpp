#include "sim/results/asymptotic.hpp"

#include <set>

#include "codes/bounds/rate_bounds.hpp"
#include "codes/core/error.hpp"
#include "sim/results/format.hpp"
#include "sim/results/layout.hpp"

namespace fecsim {
namespace {

constexpr int kSteps = 1000;

Group alphabet_group(size_t q) {
  std::vector<double> deltas;
  for (int step = 0; step <= kSteps; ++step) deltas.push_back(static_cast<double>(step) / kSteps);
  Group group{.name = fmt::format("q{}", q), .attributes = {{"q", uint64_t{q}}}};
  group.datasets.push_back({"delta", "relative distance d / n; the rates beside it are log_q(size) / n", deltas});
  for (const RateBound& bound : rate_bounds()) {
    if (bound.binary_only && q != 2) continue;
    std::vector<double> rates = deltas;
    for (double& value : rates) value = bound.rate(static_cast<double>(q), value);
    group.datasets.push_back({bound.name, bound.description, std::move(rates)});
  }
  return group;
}

Group bounds_group(const std::set<size_t>& alphabets) {
  Group bounds{.name = "bounds", .groups = {{.name = "asymptotic"}}};
  for (const size_t q : alphabets) bounds.groups.front().groups.push_back(alphabet_group(q));
  return bounds;
}

}  // namespace

Group asymptotic_bounds(const Plan& plan) {
  std::set<size_t> alphabets;
  for (const Curve& curve : plan.curves) alphabets.insert(curve.codec.code->shape().q);
  return bounds_group(alphabets);
}

Group lay_out_asymptotic(size_t q) {
  return {.attributes = {{"format", kFormat},
                         {"format_version", kFormatVersion},
                         {"version", program_version()},
                         {"created", timestamp()}},
          .groups = {bounds_group({q})}};
}

std::span<const Group> alphabets_of(const Group& results) {
  const Group* bounds = results.group("bounds");
  const Group* asymptotic = bounds ? bounds->group("asymptotic") : nullptr;
  if (!asymptotic) return {};
  for (const Group& alphabet : asymptotic->groups) {
    const auto* deltas = alphabet.column<double>("delta");
    const auto fits = [&](const Dataset& dataset) {
      return alphabet.column<double>(dataset.name) && dataset.size() == deltas->size();
    };
    if (!deltas || !alphabet.attribute<uint64_t>("q") || !std::ranges::all_of(alphabet.datasets, fits)) {
      refuse("this file is damaged: bounds/asymptotic/{} is not a table of rates", alphabet.name);
    }
  }
  return asymptotic->groups;
}

void require_only_bounds(const std::filesystem::path& file) {
  const Group results = read_results(file);
  for (const Group& group : results.groups) {
    if (group.name != "bounds") refuse("it holds /{}, which would be lost", group.name);
  }
  if (!results.datasets.empty()) refuse("it holds /{}, which would be lost", results.datasets.front().name);
}

}  // namespace fecsim
