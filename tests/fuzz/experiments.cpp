#include <algorithm>

#include "sim/experiment/experiment.hpp"
#include "sim/text/json.hpp"
#include "sim/text/text_file.hpp"
#include "tests/fuzz/targets.hpp"

namespace fecsim::fuzz {

void experiments(std::string_view input) {
  using namespace text;
  const std::string text = plain_text(std::string(input));
  if (may_name_a_path(to_text(parse_json(text)))) return;
  const Plan plan = parse_experiment(text);
  require("a plan's own JSON gives the same points", [&] {
    return std::ranges::equal(parse_experiment(plan.json).curves, plan.curves, [](const Curve& a, const Curve& b) {
      return std::ranges::equal(a.points, b.points, {}, &Point::identity, &Point::identity);
    });
  });
}

}  // namespace fecsim::fuzz
