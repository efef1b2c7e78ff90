// fecsim check: validates an experiment, and says what it would run.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "sim/cli/commands.hpp"
#include "sim/cli/installation.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/memory.hpp"
#include "sim/engine/point_text.hpp"
#include "sim/engine/run.hpp"
#include "sim/engine/warnings.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/experiment/open_range.hpp"
#include "sim/theory/exact/exact_rates.hpp"

namespace fecsim {
namespace {

std::string counted(size_t count, const char* noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string stop_text(const StopRule& stop) {
  std::vector<std::string> rules;
  const auto add = [&](const char* key, const auto& value) {
    if (value) rules.push_back(fmt::format("{} = {}", key, *value));
  };
  add("word_errors", stop.word_errors);
  add("bit_errors", stop.bit_errors);
  add("undetected_errors", stop.undetected_errors);
  add("relative_width", stop.relative_width);
  add("throughput_width", stop.throughput_width);
  if (stop.min_words > 0) add("min_words", &stop.min_words);
  add("max_words", stop.max_words);
  add("max_seconds", stop.max_seconds);
  add("until_wer", stop.until_wer);
  return fmt::to_string(fmt::join(rules, ", "));
}

std::string points_text(const Curve& curve) {
  if (curve.awaits_range) {
    const OpenRange& range = *curve.range;
    return fmt::format("range to be found: {} {}, from a {} of {} to {}", curve.x_name,
                       range.per_decade > 0 ? fmt::format("at {} a decade", range.per_decade)
                                            : fmt::format("in steps of {}", range.step),
                       range.rate_name(), range.upper, range.lower);
  }
  std::vector<double> axis;
  axis.reserve(curve.points.size());
  for (const Point& point : curve.points) axis.push_back(point.x);
  return fmt::format("{}: {} = {}", counted(axis.size(), "point"), curve.x_name, fmt::join(x_texts(axis), ", "));
}

void print_curve(size_t index, const Curve& curve) {
  print_line(fmt::format("\ncurve {}: {}", index, printable(curve.label)));
  print_line(fmt::format("  {} code, {} decoder, {} channel, {} method", parameters_of(*curve.codec.code),
                         curve.codec.decoder_name, curve.channel_type, name_of(curve.method)));
  print_line("  " + points_text(curve));
  if (curve.method == Method::exact) return;
  print_line("  stop: " + stop_text(curve.stop));
  print_line(fmt::format("  memory: about {} a thread", memory_text(bytes_a_thread(curve))));
}

}  // namespace

Exit check_command(const CheckOptions& options) {
  const Plan plan = load_experiment(experiment_file(options.experiment));
  at_place(options.experiment, [&] { check_methods(plan); });
  at_place(options.experiment, [&] { require_memory(plan, 1); });
  Theory theory(plan.curves.size());
  at_place(options.experiment, [&] { add_exact_rates(plan, theory); });
  size_t points = 0;
  for (const Curve& curve : plan.curves) points += curve.awaits_range ? 0 : curve.points.size();
  const size_t ranges = std::ranges::count_if(plan.curves, &Curve::awaits_range);
  std::vector<std::string> sizes{counted(plan.curves.size(), "curve")};
  if (points > 0) sizes.push_back(counted(points, "point"));
  if (ranges > 0) sizes.push_back(counted(ranges, "range") + " to be found");
  print_line(fmt::format("{} is valid: {}, seed {}", printable(options.experiment), fmt::join(sizes, ", "), plan.seed));
  for (size_t i = 0; i < plan.curves.size(); ++i) print_curve(i, plan.curves[i]);
  warn(doubtful_parts(plan));
  warn(unreachable_ranges(plan));
  warn(unreachable_stop_rules(plan, theory));
  return Exit::done;
}

}  // namespace fecsim
