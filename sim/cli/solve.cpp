// fecsim solve: the value of one parameter at which a rate meets a target.
#include "sim/study/solve.hpp"

#include "sim/cli/commands.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/workers.hpp"

namespace fecsim {
namespace {

struct Effort {
  Method method = Method::exact;
  uint64_t words = 0;
};

Effort effort_of(const Solution& solution) {
  Effort effort;
  for (const Probe& probe : solution.probes) {
    effort.words += probe.words;
    if (probe.method != Method::exact) effort.method = probe.method;
  }
  return effort;
}

JsonOutput solution_json(const Question& question, const Solution& solution) {
  const bool is_whole = question.pair.parameter().kind == Parameter::Kind::integer;
  const auto number = [&](const std::optional<double>& value) {
    return value && is_whole ? JsonOutput(static_cast<int64_t>(*value)) : JsonOutput(value);
  };
  const Effort effort = effort_of(solution);
  JsonOutput object = JsonOutput::object();
  object.set("name", question.pair.parameter().name).set("value", number(solution.value));
  object.set("low", number(solution.low)).set("high", number(solution.high));
  object.set("rate", question.rate).set("target", question.target).set("method", name_of(effort.method));
  object.set("words", effort.words).set("finished", !solution.timed_out);
  return object;
}

std::string solution_text(const Question& question, const Solution& solution, double value) {
  const Effort effort = effort_of(solution);
  const bool is_whole = question.pair.parameter().kind == Parameter::Kind::integer;
  const int digits = is_whole ? 15 : effort.method == Method::exact ? 6 : 4;
  const auto shown = [&](const std::optional<double>& end) {
    return end ? fmt::format("{:.{}g}", *end, digits) : "unknown";
  };
  const std::string answer = fmt::format("{} = {}", question.pair.parameter().name, shown(value));
  if (solution.timed_out && is_whole) return answer + " meets the target, and a cheaper value may too";
  if (effort.method == Method::exact && !solution.timed_out) return answer + ", from exact rates";
  return fmt::format("{}, 95% interval [{}, {}], from {} simulated words", answer, shown(solution.low),
                     shown(solution.high), effort.words);
}

std::string why_unsolved(const Question& question, const Solution& solution) {
  const std::string& name = question.pair.parameter().name;
  if (solution.timed_out || solution.probes.empty())
    return "the time ran out; give more with --seconds, or a higher target";
  const Probe& first = solution.probes.front();
  const Probe& last = solution.probes.back();
  return fmt::format("{0} does not cross {1}: it is {2:.3g} at {3} = {4:.6g}, and {5:.3g} at {3} = {6:.6g}",
                     question.rate, question.target, first.rate.value, name, first.value, last.rate.value, last.value);
}

}  // namespace

Exit solve_command(const SolveOptions& options) {
  constexpr double kUsualSeconds = 60;
  const Question question{.pair = OpenPair(options.code, options.channel, options.name),
                          .rate = options.rate,
                          .target = options.target.value_or(0),
                          .seed = options.seed.value_or(0),
                          .threads = options.threads.value_or(default_threads()),
                          .deadline = now() + options.seconds.value_or(kUsualSeconds)};
  Solution solution = solve(question);
  // The search for an integer has not shown where its cheaper end is.
  if (solution.timed_out && question.pair.parameter().kind == Parameter::Kind::integer)
    solution.low = solution.high = {};
  if (options.json) {
    print_line(solution_json(question, solution).text());
  } else if (solution.value) {
    print_line(solution_text(question, solution, *solution.value));
  }
  flush_output();
  if (!solution.value) tell(why_unsolved(question, solution));
  if (solution.value && solution.timed_out) tell("the time ran out before the search ended; --seconds gives it more");
  return solution.value && !solution.timed_out ? Exit::done : Exit::unfinished;
}

}  // namespace fecsim
