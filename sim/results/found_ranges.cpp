#include "sim/results/found_ranges.hpp"

#include <cmath>

#include "codes/core/error.hpp"
#include "sim/engine/point_text.hpp"
#include "sim/experiment/open_range.hpp"
#include "sim/results/format.hpp"
#include "sim/results/resume.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim {
namespace {

// Its identities decide. The other tests only spare most pairs the making of a channel.
bool is_stretch_of(const Group& stored, const Curve& curve) {
  const auto* k = stored.attribute<uint64_t>("k");
  const double x = axis_of(stored).front();
  if (k == nullptr || *k != curve.codec.code->shape().k || stored.text("x_name") != curve.x_name ||
      stored.text("channel_type") != curve.channel_type || stored.text("decoder") != curve.codec.decoder_name ||
      !(curve.range->parameter.least <= x && x <= curve.range->parameter.most))
    return false;
  Curve twin = curve;
  try {
    set_points(twin, {x});
  } catch (const InputError&) {
    return false;
  }
  return twin.points.front().identity == identities_of(stored).front();
}

}  // namespace

void take_ranges_of(const Group& results, Plan& plan, const Positions& left_out) {
  if (results.text("experiment").empty()) return;
  const text::ReadingQuota quota;
  text::Json experiment = text::parse_json(results.text("experiment"));
  take_found_ranges(experiment, plan, left_out);
}

bool widen_ranges_to(const Group& results, Plan& plan, const Positions& left_out) {
  const std::set<uint64_t> planned = identities_of(plan);
  bool has_added = false;
  for (const Group& stored : curves_of(results)) {
    const std::vector<double> missing = points_missing_from(planned, stored);
    for (size_t i = 0; i < plan.curves.size() && !missing.empty(); ++i) {
      Curve& curve = plan.curves[i];
      if (!curve.range || std::ranges::count(left_out, i) > 0 || !is_stretch_of(stored, curve)) continue;
      std::set<double> values(missing.begin(), missing.end());
      for (const Point& point : curve.points) values.insert(point.x);
      set_points(curve, {values.begin(), values.end()});
      has_added = true;
    }
  }
  return has_added;
}

std::vector<std::string> unreached_rates(const Plan& plan, const Group& results) {
  std::vector<std::string> warnings;
  for (size_t i = 0; i < plan.curves.size() && !plan.shard; ++i) {
    const Curve& curve = plan.curves[i];
    if (!curve.range) continue;
    const OpenRange& range = *curve.range;
    double highest = 0;
    std::pair<double, double> lowest{INFINITY, NAN};  // and its x
    for (size_t row = 0; row < curve.points.size(); ++row) {
      const Estimate rate = quoted_rate(curves_of(results)[i], range.rate_name(), row);
      const double shown = rate.value > 0 ? rate.value : rate.high;
      if (rate.value > highest) highest = rate.value;
      if (shown < lowest.first) lowest = {shown, curve.points[row].x};
    }
    if (std::isinf(lowest.first)) continue;
    if (highest < range.upper) {
      warnings.push_back(fmt::format("{}: its {} levels off below {}, so the curve starts from {:.3g}", curve.label,
                                     range.rate_name(), range.upper, highest));
    }
    if (lowest.first >= range.lower) {
      warnings.push_back(
          fmt::format("{}: its {} is not seen below {}, only down to {:.3g} at {} = {}; it has a floor there, or the "
                      "stop rule allows too little",
                      curve.label, range.rate_name(), range.lower, lowest.first, curve.x_name, x_text(lowest.second)));
    }
  }
  return warnings;
}

}  // namespace fecsim
