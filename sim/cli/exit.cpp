// fecsim exit: the EXIT chart of a decoder with soft output.
#include "codes/core/error.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/workers.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/study/exit_chart.hpp"

namespace fecsim {
namespace {

struct Chart {
  std::optional<std::string> channel;
  std::vector<ExitCurve> curves;
  bool has_detector;

  std::optional<double> fixed_point() const {
    return curves.size() == 2 ? std::optional(exit_fixed_point(curves[0], curves[1])) : std::nullopt;
  }
};

std::string chart_table(const Chart& chart) {
  std::vector<Cells> rows{chart.has_detector    ? Cells{"I_A", "I_E, detector", "I_E, decoder"}
                          : chart.fixed_point() ? Cells{"I_A", "I_E, first", "I_E, second"}
                                                : Cells{"I_A", "I_E"}};
  for (size_t i = 0; i < chart.curves[0].prior.size(); ++i) {
    rows.push_back({fmt::format("{:.3f}", chart.curves[0].prior[i])});
    for (const ExitCurve& curve : chart.curves) rows.back().push_back(fmt::format("{:.3f}", curve.extrinsic[i]));
  }
  std::string text = printable(chart.channel.value_or("no channel")) + "\n" + align_columns(rows, Align::right);
  if (const std::optional<double> end = chart.fixed_point())
    text += *end > 0.99 ? "the tunnel is open\n" : fmt::format("the tunnel closes at I_E = {:.2f}\n", *end);
  return text;
}

JsonOutput chart_json(const Chart& chart) {
  JsonOutput extrinsic = JsonOutput::array();
  for (const ExitCurve& curve : chart.curves) extrinsic.append(JsonOutput::array(curve.extrinsic));
  JsonOutput object = JsonOutput::object();
  object.set("channel", chart.channel).set("prior", JsonOutput::array(chart.curves[0].prior));
  object.set("extrinsic", std::move(extrinsic)).set("fixed_point", chart.fixed_point());
  if (chart.has_detector) object.set("detector", true);
  return object;
}

}  // namespace

Exit exit_command(const ExitOptions& options) {
  const Codec codec = parse_codec(options.code);
  const ExitSettings settings{options.points.value_or(21), options.bits.value_or(1'000'000), options.seed.value_or(0),
                              options.threads.value_or(default_threads())};
  std::vector<std::shared_ptr<const Channel>> channels(std::max<size_t>(options.channels.size(), 1));
  for (size_t i = 0; i < options.channels.size(); ++i)
    channels[i] = parse_channel(options.channels[i], {codec.code->shape()});
  JsonOutput charts = JsonOutput::array();
  for (size_t i = 0; i < channels.size(); ++i) {
    const Chart chart{channels[i] ? std::optional(options.channels[i]) : std::nullopt,
                      exit_curves(codec, channels[i], settings), channels[i] && charts_detector(codec, *channels[i])};
    charts.append(chart_json(chart));
    if (!options.json) print((i > 0 ? "\n" : "") + chart_table(chart));
  }
  const std::string json = JsonOutput::object({{"charts", charts}}).text();
  if (options.json) print_line(json);
  flush_output();
  if (options.output) draw_with_python("exit", {json, *options.output});
  return Exit::done;
}

}  // namespace fecsim
