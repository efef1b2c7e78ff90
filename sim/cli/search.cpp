// fecsim search: the shortest codes that meet a target on a channel.
#include <fmt/ranges.h>

#include <cmath>

#include "codes/core/remark.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/workers.hpp"
#include "sim/study/choosing.hpp"

namespace fecsim {
namespace {

std::vector<Measure> measures_shown(const Requirement& requirement) {
  std::vector<Measure> measures{kWordErrors, kUndetectedErrors};
  if (std::ranges::count(measures, requirement.measure) == 0) measures.insert(measures.begin(), requirement.measure);
  return measures;
}

JsonOutput choices_json(const Requirement& requirement, const std::vector<Choice>& choices) {
  JsonOutput list = JsonOutput::array();
  for (const auto& [candidate, rating] : choices) {
    JsonOutput row = JsonOutput::object({{"code", JsonOutput::embed(to_text(candidate.code))},
                                         {"n", candidate.bits()},
                                         {"k", candidate.message_bits()},
                                         {"decoder", candidate.decoder},
                                         {"method", name_of(rating.method)},
                                         {"words", rating.words}});
    for (const Measure measure : measures_shown(requirement)) {
      const std::string name = kMeasures[measure].rate;
      const Estimate& rate = rating.rates[measure];
      row.set(name, rate.value).set(name + "_lo", rate.low).set(name + "_hi", rate.high);
    }
    list.append(std::move(row));
  }
  return list;
}

// A rate of which little is known is shown by its upper limit.
std::string rate_or_limit(const Estimate& rate) {
  if (std::isnan(rate.high)) return "";
  if (rate.low == rate.high) return rate.value == 0 ? "0" : fmt::format("{:.2e}", rate.value);
  return rate.high <= 4 * rate.low ? fmt::format("{:.1e}", rate.value) : fmt::format("<{:.1e}", rate.high);
}

std::string choices_table(const Requirement& requirement, const std::vector<Choice>& choices) {
  std::vector<Cells> rows{{"n", "k"}};
  for (const Measure measure : measures_shown(requirement)) rows[0].emplace_back(kMeasures[measure].rate);
  rows[0].insert(rows[0].end(), {"method", "code"});
  for (const auto& [candidate, rating] : choices) {
    Cells& row = rows.emplace_back(Cells{std::to_string(candidate.bits()), std::to_string(candidate.message_bits())});
    for (const Measure measure : measures_shown(requirement)) row.push_back(rate_or_limit(rating.rates[measure]));
    row.insert(row.end(), {name_of(rating.method), to_text(candidate.code)});
  }
  return align_columns(rows, Align::right);
}

std::string limits_text(const Requirement& requirement, const ShortestLengths& limits) {
  std::vector<Cells> rows;
  const auto add = [&](const std::optional<size_t>& n, const char* meaning) {
    if (n) rows.push_back({std::to_string(*n), meaning});
  };
  add(limits.converse, "converse: no shorter code does, whatever its decoder");
  add(limits.hamming, "Hamming: no shorter code does with bounded decoding");
  add(limits.gilbert, "Gilbert: some code this long does with bounded decoding");
  if (rows.empty()) return "";
  return fmt::format("Lengths at which a binary code reaches a wer of {:g}\n{}", requirement.target,
                     align_columns(rows, Align::right));
}

}  // namespace

Exit search_command(const SearchOptions& options) {
  constexpr double kUsualSeconds = 25;
  const Requirement requirement{options.channel,
                                options.k.value_or(1),
                                measure_of_rate(options.rate, {.n = 1, .k = 1}),
                                options.target.value_or(0),
                                options.undetected,
                                options.checks,
                                !options.seconds};
  const Effort effort{options.seed.value_or(0), options.threads.value_or(default_threads()),
                      now() + options.seconds.value_or(kUsualSeconds)};
  Choices choices;
  without_remarks([&] { choices = choose_codes(requirement, effort); });

  if (options.json) {
    const ShortestLengths& limits = choices.limits;
    print_line(JsonOutput::object({{"codes", choices_json(requirement, choices.codes)},
                                   {"undecided", choices_json(requirement, choices.undecided)},
                                   {"shortest", JsonOutput::object({{"converse", limits.converse},
                                                                    {"hamming", limits.hamming},
                                                                    {"gilbert", limits.gilbert}})},
                                   {"finished", choices.is_complete && choices.undecided.empty()}})
                   .text());
  } else {
    std::vector<std::string> parts{choices.codes.empty() ? "" : choices_table(requirement, choices.codes),
                                   choices.undecided.empty() ? ""
                                                             : "Neither shown to meet the target, nor to miss it\n" +
                                                                   choices_table(requirement, choices.undecided),
                                   limits_text(requirement, choices.limits)};
    std::erase(parts, "");
    print(fmt::to_string(fmt::join(parts, "\n")));
  }
  flush_output();
  if (!choices.is_complete || !choices.undecided.empty())
    tell("the time ran out, so a shorter code may serve; give more with --seconds");
  if (choices.codes.empty())
    tell(fmt::format("no code was shown to meet the target{}",
                     options.checks ? fmt::format(" with at most {} check bits", *options.checks) : ""));
  return choices.codes.empty() ? Exit::unfinished : Exit::done;
}

}  // namespace fecsim
