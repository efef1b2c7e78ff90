// fecsim solve: the value of one parameter at which a rate meets a target.
#include "sim/study/solve.hpp"

#include <fmt/ranges.h>

#include <cmath>

#include "codes/core/remark.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/workers.hpp"
#include "sim/experiment/named_units.hpp"

namespace fecsim {
namespace {

struct Spent {
  Method method = Method::exact;
  uint64_t words = 0;
};

Spent spent_on(const Solution& solution) {
  Spent spent;
  for (const Probe& probe : solution.probes) {
    spent.words += probe.words;
    if (probe.method != Method::exact) spent.method = probe.method;
  }
  return spent;
}

bool is_whole(const Question& question) { return question.pair.parameter().kind == Parameter::Kind::integer; }

JsonOutput solution_json(const Question& question, const Solution& solution) {
  const auto number = [&](const std::optional<double>& value) {
    return value && is_whole(question) ? JsonOutput(static_cast<int64_t>(*value)) : JsonOutput(value);
  };
  JsonOutput tried = JsonOutput::array();
  for (const Probe& probe : solution.probes) {
    tried.append(JsonOutput::object({{"value", number(probe.value)},
                                     {"rate", probe.measured.value},
                                     {"rate_lo", probe.measured.low},
                                     {"rate_hi", probe.measured.high}}));
  }
  const Spent spent = spent_on(solution);
  JsonOutput object = JsonOutput::object();
  object.set("name", question.pair.name()).set("value", number(solution.value));
  object.set("low", number(solution.low)).set("high", number(solution.high));
  object.set("rate", question.rate).set("target", question.target).set("method", name_of(spent.method));
  object.set("words", spent.words).set("finished", !solution.timed_out_at).set("tried", std::move(tried));
  return object;
}

std::string solution_text(const Question& question, const Solution& solution) {
  const Spent spent = spent_on(solution);
  const int digits = is_whole(question) ? 15 : spent.method == Method::exact ? 6 : 4;
  const auto shown = [&](const std::optional<double>& end) {
    return end ? fmt::format("{:.{}g}", *end, digits) : "unknown";
  };
  const std::string& name = question.pair.name();
  const std::string bracket = fmt::format("[{}, {}]", shown(solution.low), shown(solution.high));
  const std::string source =
      spent.method == Method::exact ? "from exact rates" : fmt::format("from {} simulated words", spent.words);
  if (solution.timed_out_at) return fmt::format("{} lies in {}, {}", name, bracket, source);
  const std::string answer = fmt::format("{} = {}", name, shown(solution.value));
  if (spent.method != Method::exact) return fmt::format("{}, 95% interval {}, {}", answer, bracket, source);
  return fmt::format("{}, {}", answer, source);
}

// What the values that were tried show, unless it is one plain crossing.
std::optional<std::string> what_was_seen(const Question& question, const Solution& solution) {
  const std::vector<Probe>& probes = solution.probes;
  if (probes.empty()) return std::nullopt;
  const std::string& name = question.pair.name();
  const auto is_below = [&](const Probe& probe) { return probe.meets(question.target) != question.is_of_throughput(); };
  std::vector<std::string> crossings;
  const Probe* decided = nullptr;
  size_t undecided = 0;
  for (const Probe& probe : probes) {
    const bool meets = probe.meets(question.target);
    if (!meets && !probe.misses(question.target)) {
      ++undecided;
      continue;
    }
    if (decided != nullptr && decided->meets(question.target) != meets) {
      crossings.push_back(fmt::format("{} between {:.7g} and {:.7g}",
                                      is_below(probe) ? "falls through it" : "rises through it", decided->value,
                                      probe.value));
    }
    decided = &probe;
  }
  if (crossings.size() == 1) return std::nullopt;
  if (crossings.size() > 1) {
    return fmt::format("{} crosses {} more than once as {} grows: it {}", question.rate, question.target, name,
                       fmt::join(crossings, ", and "));
  }
  const std::string side =
      decided == nullptr ? "too near to tell from"
                         : fmt::format("{}{}", undecided > 0 ? "near or " : "", is_below(*decided) ? "below" : "above");
  const Probe nearest =
      std::ranges::min(probes, {}, [&](const Probe& probe) { return distance_from(question.target, probe); });
  const std::string values = probes.size() == 1
                                 ? fmt::format("the one value of {} that was tried", name)
                                 : fmt::format("the {} values of {} that were tried, from {:.7g} to {:.7g}",
                                               probes.size(), name, probes.front().value, probes.back().value);
  return fmt::format(
      "{} is {} {} at {}; the nearest is {:.3g}, at {} = {:.7g}{}", question.rate, side, question.target, values,
      nearest.measured.value, name, nearest.value,
      solution.refusal_above.empty() ? "" : "\nThe next value tried is refused: " + solution.refusal_above);
}

// Remarks on the values that the search passed over would only mislead, so it repeats those on one: the answer.
Solution solve_with_remarks_on_answer(const Question& question) {
  Solution solution;
  without_remarks([&] { solution = solve(question); });
  if (solution.probes.empty()) return solution;
  const auto from_answer = [&](const Probe& probe) { return std::abs(probe.value - solution.value.value_or(0)); };
  question.pair.plan_at(std::ranges::min(solution.probes, {}, from_answer).value);
  return solution;
}

// Nothing where the name of the channel has said it.
std::string units_hit(const Question& question, const Solution& solution) {
  if (solution.probes.empty()) return "";
  std::string units;
  without_remarks([&] {
    const Curve curve = question.pair.plan_at(solution.probes.front().value).curves.front();
    if (curve.channel_type != "bsc" && curve.channel_type != "bec") units = named_units(curve);
  });
  return units;
}

}  // namespace

Exit solve_command(const SolveOptions& options) {
  constexpr double kUsualSeconds = 60;
  const Question question{.pair = OpenPair(options.code, options.channel, options.name),
                          .rate = options.rate,
                          .target = options.target.value_or(0),
                          .effort = {options.seed.value_or(0), options.threads.value_or(default_threads()),
                                     now() + options.seconds.value_or(kUsualSeconds)}};
  const Solution solution = solve_with_remarks_on_answer(question);
  const std::string units = units_hit(question, solution);
  if (options.json) {
    JsonOutput json = solution_json(question, solution);
    if (!units.empty()) json.set("channel_hits", units);
    print_line(json.text());
  } else if (solution.value || solution.low || solution.high) {
    print_line(solution_text(question, solution) + (units.empty() ? "" : " (the channel hits " + units + ")"));
  }
  flush_output();
  if (const std::optional<std::string> seen = what_was_seen(question, solution)) tell(*seen);
  if (solution.timed_out_at) {
    tell(fmt::format("the time ran out at {} = {:.7g}; give more with --seconds, or a higher target",
                     question.pair.name(), *solution.timed_out_at));
  }
  return solution.value && !solution.timed_out_at ? Exit::done : Exit::unfinished;
}

}  // namespace fecsim
