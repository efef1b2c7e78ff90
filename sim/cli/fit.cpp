// fecsim fit: a Gilbert-Elliott or Markov channel from a measured trace.
#include "sim/study/fit.hpp"

#include "codes/core/error.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/experiment/traces.hpp"
#include "sim/text/cells.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim {
namespace {

// A log of packets takes many bytes for each mark, and none of it is stored.
constexpr size_t kMostTraceBytes = size_t{1} << 30;

JsonOutput unit_named(const std::string& unit) {
  if (unit == "bit" || unit == "symbol") return unit;
  const std::optional<Symbol> bits = text::symbol_in(unit);
  if (bits.value_or(0) == 0)
    throw InputError("--unit", text::in_quotes(unit) + " is no unit; give bit, symbol or a number of bits");
  return bits;
}

JsonOutput fitted_channel(const MarkovHits& chain, bool is_markov) {
  // The largest of a row was found by subtraction, which leaves noise in its last digits.
  const auto tidy = [](double p) { return std::stod(fmt::format("{:.13g}", p)); };
  const size_t states = chain.p_hit.size();
  Reals hits(states);
  RealRows moves(states);
  std::ranges::transform(chain.p_hit, hits.begin(), tidy);
  for (size_t i = 0; i < states * states; ++i) moves[i / states].push_back(tidy(chain.transitions[i]));
  JsonOutput channel = JsonOutput::object({{"type", std::string(is_markov ? "markov" : "gilbert_elliott")}});
  if (is_markov) {
    channel.set("transitions", moves).set("p", hits);
  } else {
    channel.set("p_gb", moves[0][1]).set("p_bg", moves[1][0]).set("p_good", hits[0]).set("p_bad", hits[1]);
  }
  if (chain.erases) channel.set("erase", true);
  return channel;
}

std::string fit_report(const experiment::RecordedTrace& trace, const TraceFit& fit, const JsonOutput& channel) {
  std::vector<Cells> scores{{"states", "log-likelihood", "BIC", ""}};
  for (const ModelScore& score : fit.scores) {
    scores.push_back({std::to_string(score.states), fmt::format("{:.1f}", score.log_likelihood),
                      fmt::format("{:.1f}", score.bic), score.states == 1 ? "no memory" : ""});
  }
  std::vector<Cells> figures{{"trace", "model", ""}};
  for (const FigureOfTrace& figure : fit.burstiness.figures)
    figures.push_back({fmt::format("{:.4g}", figure.trace), fmt::format("{:.4g}", figure.model), figure.name});
  const std::string read =
      trace.as_packets ? fmt::format("{} of {} packets lost, from {}", fit.hits, trace.marks.size(), *trace.as_packets)
                       : fmt::format("{} of {} marks hit", fit.hits, trace.marks.size());
  return fmt::format("{}\n\n{}\n\n{}\n{}\n{}\n", read, channel.text(), align_columns(scores, Align::right),
                     align_columns(figures, Align::right), fit.verdict);
}

JsonOutput fit_json(const experiment::RecordedTrace& trace, const TraceFit& fit, const JsonOutput& channel) {
  JsonOutput scores = JsonOutput::array();
  for (const ModelScore& score : fit.scores)
    scores.append(
        JsonOutput::object({{"states", score.states}, {"log_likelihood", score.log_likelihood}, {"bic", score.bic}}));
  JsonOutput figures = JsonOutput::object();
  for (const FigureOfTrace& figure : fit.burstiness.figures)
    figures.set(figure.name, JsonOutput::object({{"trace", figure.trace}, {"model", figure.model}}));
  const auto runs = [](const SizeTail& tail) {
    return JsonOutput::object({{"count", static_cast<size_t>(tail.count)},
                               {"length", tail.sizes},
                               {"trace", tail.trace},
                               {"model", tail.model}});
  };
  return JsonOutput::object({{"channel", channel},
                             {"log_likelihood", fit.scores.back().log_likelihood},
                             {"fits", !fit.burstiness.misfit},
                             {"verdict", fit.verdict},
                             {"marks", trace.marks.size()},
                             {"hits", fit.hits},
                             {"scores", scores},
                             {"figures", figures},
                             {"bursts", runs(fit.burstiness.bursts)},
                             {"gaps", runs(fit.burstiness.gaps)}});
}

}  // namespace

Exit fit_command(const FitOptions& options) {
  const bool is_markov = options.model.empty() ? options.states.has_value() : options.model == "markov";
  const size_t states = options.states.value_or(is_markov ? 3 : 2);
  if (!is_markov && states != 2)
    throw InputError("--states", fmt::format("gilbert_elliott has 2 states; for {}, give --model markov", states));
  const JsonOutput unit = unit_named(options.unit.value_or("symbol"));

  const std::string file = options.trace == "-" ? "/dev/stdin" : options.trace;
  const text::ReadingQuota quota(kMostTraceBytes);
  const experiment::RecordedTrace trace =
      text::within(file, [&] { return experiment::trace_in(text::table_text(text::read_bytes(file))); });
  if (trace.doubt) warn(std::array{*trace.doubt});
  const TraceFit fit = text::within(file, [&] { return fit_trace(trace.marks, states, options.erase); });
  JsonOutput channel = fitted_channel(fit.chain, is_markov);
  if (options.unit || trace.as_packets) channel.set("unit", unit);

  const std::string json = fit_json(trace, fit, channel).text();
  print(options.json ? json + "\n" : fit_report(trace, fit, channel));
  warn(fit.warnings);
  if (options.json && fit.burstiness.misfit) warn(std::array{fit.verdict});
  flush_output();
  if (options.output) draw_with_python("fit", {json, *options.output});
  return Exit::done;
}

}  // namespace fecsim
