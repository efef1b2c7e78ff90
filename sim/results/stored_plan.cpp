#include "codes/core/error.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/results/format.hpp"
#include "sim/results/resume.hpp"
#include "sim/text/json.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim {
namespace {

// The values that a curve records, with those that its release could not record.
std::string experiment_of_curve(const Group& stored) {
  const text::ReadingQuota quota;
  text::Json code = text::parse_json(stored.text("code"));
  if (code.as<text::Json::Object>() == nullptr) refuse("this file is damaged: curves/{} names no code", stored.name);
  const std::string rule = stored.text("on_failure");
  code.set("on_failure", {rule.empty() ? "received" : rule});
  code.set("method", {stored.text("method")});
  if (code.find("inner") != nullptr && code.find("inner_failure") == nullptr && stored.text("inner_failure").empty())
    code.set("inner_failure", {"erase"});
  return fmt::format(R"({{"codes": [{}], "channels": [{}]}})", to_text(code), stored.text("channel"));
}

}  // namespace

Plan stored_plan(const Group& results) {
  Plan plan = parse_experiment(results.text("experiment"));
  plan.name = results.text("name");
  const std::span<const Group> stored = curves_of(results);
  for (size_t i = 0; i < std::min(stored.size(), plan.curves.size()); ++i) {
    Curve& curve = plan.curves[i];
    if (has_points_of(stored[i], curve)) continue;
    Curve counted = parse_experiment(experiment_of_curve(stored[i])).curves.front();
    if (!has_points_of(stored[i], counted)) {
      refuse(R"("{}" was counted under a default that has changed; run the experiment into this file again)",
             stored[i].text("label"));
    }
    curve.codec = std::move(counted.codec);
    curve.code_key = counted.code_key;
    curve.points = std::move(counted.points);
  }
  return plan;
}

}  // namespace fecsim
