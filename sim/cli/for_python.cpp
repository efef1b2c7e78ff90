// fecsim for-python: what the Python package would otherwise have to work out a second time. It is not for users.
#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include "channels/units.hpp"
#include "codes/core/error.hpp"
#include "codes/core/remark.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/family_members.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/cli/published.hpp"
#include "sim/estimate/crossing.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/text/text_file.hpp"
#include "sim/theory/exact/exact_rates.hpp"
#include "sim/theory/limits/finite_length.hpp"
#include "sim/theory/limits/gaussian.hpp"
#include "sim/theory/limits/least_ebn0.hpp"
#include "sim/theory/limits/limits.hpp"
#include "sim/theory/modulation/bicm.hpp"
#include "sim/theory/modulation/fades.hpp"

namespace fecsim {
namespace {

// After the target come x, the rate and the ends of its interval, of each point.
std::vector<CurvePoint> points_after_target(std::span<const double> numbers) {
  std::vector<CurvePoint> points;
  for (size_t i = 1; i + 3 < numbers.size(); i += 4)
    points.push_back({numbers[i], {numbers[i + 1], numbers[i + 2], numbers[i + 3]}});
  return points;
}

JsonOutput crossing_along(const std::string& axis, std::span<const double> numbers) {
  const auto crossing = find_crossing(points_after_target(numbers), numbers[0], is_probability_axis(axis));
  if (!crossing) return {};
  return JsonOutput::array(std::array<JsonOutput, 3>{crossing->x, crossing->low, crossing->high});
}

JsonOutput bracket_of_crossing(std::span<const double> numbers) {
  const auto hidden = find_hidden_crossing(points_after_target(numbers), numbers[0]);
  if (!hidden || !hidden->is_bracketed()) return {};
  return JsonOutput::array(std::array{hidden->below, hidden->above});
}

// The target, and then n and k of each code.
JsonOutput least_ebn0_of(Decisions decisions, std::span<const double> numbers) {
  constexpr double kStepsOfCode = 2e8;
  JsonOutput answers = JsonOutput::array();
  for (size_t i = 1; i + 1 < numbers.size(); i += 2) {
    Budget budget = Budget::of_steps(kStepsOfCode);
    const Transmission sent{.n = static_cast<size_t>(std::max(numbers[i], 1.0)),
                            .k = static_cast<size_t>(std::max(numbers[i + 1], 1.0))};
    const auto [converse, rcu, normal] = least_ebn0_db(decisions, sent, numbers[0], budget);
    answers.append(JsonOutput::array(std::array{converse, rcu, normal}));
  }
  return answers;
}

IndependentHits hits_on(const std::string& channel, double p) {
  const bool erases = channel == "bec" || channel == "qec";
  return {.p_error = erases ? 0 : p, .p_erasure = erases ? p : 0, .on_bits = false};
}

// The x of the Gaussian channels, "soft" and "hard", is Es/N0 as a ratio.
double capacity_on(const std::string& channel, size_t q, double x) {
  if (channel == "soft") return soft_information(GaussianNoise(x, std::nullopt)).capacity.bits;
  const double p = channel == "hard" ? static_cast<double>(gaussian_tail(std::sqrt(2 * x))) : x;
  return capacity_of(hits_on(channel, p), q).value_or(Capacity{}).bits;
}

// At each Es/N0, as a ratio: the bits a symbol that Gaussian inputs carry, and that the channel's modulation does.
JsonOutput spectral_efficiencies(const std::string& stored_channel, std::span<const double> ratios) {
  const AsWritten as_written;
  const std::shared_ptr<const Channel> channel = parse_channel(stored_channel, {parse_code("uncoded:k=1")->shape()});
  const auto bits = static_cast<double>(channel->bits_per_symbol());
  // BPSK and QPSK have no signal of their own, and one bit on each axis.
  Signal signal =
      channel->signal() != nullptr ? *channel->signal() : Signal{{.points = {}, .copies = channel->bits_per_symbol()}};
  const auto dimensions = static_cast<double>(signal.constellation.dimensions() * signal.constellation.copies);
  Allowance allowance(INFINITY);
  Bicm bicm(signal.constellation, allowance);
  JsonOutput answers = JsonOutput::array();
  for (const double esn0 : ratios) {
    signal.esn0 = esn0;
    double gaussian = 0;
    for (const auto& [faded, weight] :
         signal.fading ? fade_nodes(signal.fading->k_factor, esn0) : std::vector<FadeNode>{{esn0, 1}})
      gaussian += weight * dimensions / 2 * std::log2(1 + 2 * faded / dimensions);
    const double of_a_bit = channel->signal() != nullptr
                                ? bicm.capacity(signal).value().bits
                                : capacity_on(channel->gives_soft_values() ? "soft" : "hard", 2, esn0 / bits);
    answers.append(JsonOutput::array(std::array{gaussian, bits * of_a_bit}));
  }
  return answers;
}

JsonOutput curves_in(const std::string& file) {
  JsonOutput curves = JsonOutput::array();
  for (const PublishedCurve& curve : text::within(file, [&] { return published_curves(text::read_bytes(file)); })) {
    JsonOutput columns = JsonOutput::object();
    for (const auto& [name, values] : curve.columns) columns.set(name, values);
    curves.append(JsonOutput::array(std::array{JsonOutput(curve.label), columns}));
  }
  return curves;
}

// The share of what is sent that arrives wrong or erased, or NaN.
double share_hit(const Point& point) {
  const NoiseLaw law = without_units(point.channel->law());
  if (const auto* hits = std::get_if<IndependentHits>(&law)) return hits->p_error + hits->p_erasure;
  const auto* chain = std::get_if<MarkovHits>(&law);
  if (chain == nullptr) return std::nan("");
  return std::inner_product(chain->stationary.begin(), chain->stationary.end(), chain->p_hit.begin(), 0.0);
}

void add_shares_hit(const Plan& plan, Theory& theory) {
  for (size_t i = 0; i < plan.curves.size(); ++i) theory[i].add("share_hit", "", plan.curves[i].points, share_hit);
}

using AddTheory = void (*)(const Plan&, Theory&);
constexpr std::pair<std::string_view, AddTheory> kPartsOfTheory[] = {{"exact", add_exact_rates},
                                                                     {"limits", add_limits_of_size},
                                                                     {"union", add_union_bounds},
                                                                     {"stall", add_stall_floors},
                                                                     {"hits", add_shares_hit}};

// Each curve's datasets by name. The experiment is JSON, or a file of it.
JsonOutput theory_along(const std::string& experiment, AddTheory add) {
  const Plan plan = parse_stored_experiment(experiment.starts_with('{') ? experiment : text::read_bytes(experiment));
  Theory theory(plan.curves.size());
  add(plan, theory);
  JsonOutput curves = JsonOutput::array();
  for (size_t i = 0; i < theory.size(); ++i) {
    theory[i].add("x", "", plan.curves[i].points, &Point::x);
    JsonOutput datasets = JsonOutput::object();
    for (const Series& series : theory[i].series) datasets.set(series.name, series.values);
    curves.append(datasets);
  }
  return curves;
}

JsonOutput answer_for_python(const std::string& question, const std::string& subject, std::span<const double> numbers) {
  if (question == "published") return curves_in(subject);
  for (const auto& [part, add] : kPartsOfTheory) {
    if (question == part) return theory_along(subject, add);
  }
  if (question == "crossing" && !numbers.empty()) return crossing_along(subject, numbers);
  if (question == "bracket" && !numbers.empty()) return bracket_of_crossing(numbers);
  if (question == "spectral") return spectral_efficiencies(subject, numbers);
  if (question == "members") return family_members(subject);
  const Decisions decisions = subject == "soft" ? Decisions::soft : Decisions::hard;
  if (question == "least_ebn0" && !numbers.empty()) return least_ebn0_of(decisions, numbers);
  if (question == "shannon_ebn0" && numbers.size() == 1) return shannon_ebn0_db(decisions, numbers[0]);
  JsonOutput answers = JsonOutput::array();
  if (question == "capacities" && numbers.size() > 1 && numbers[0] >= 2) {  // q, and then each x
    for (const double x : numbers.subspan(1)) answers.append(capacity_on(subject, static_cast<size_t>(numbers[0]), x));
  } else if (question == "sizes" && numbers.size() > 3 && numbers[0] >= 2) {  // q, p, the target, and then each length
    for (const double n : numbers.subspan(3)) {
      const auto [converse, rcu, normal] =
          sizes_at_target(static_cast<size_t>(numbers[0]), static_cast<size_t>(std::max(n, 1.0)),
                          hits_on(subject, numbers[1]), numbers[2]);
      answers.append(JsonOutput::array(std::array{converse, rcu, normal}));
    }
  } else {
    refuse("for-python: cannot answer \"{}\"; use the Python package that came with this program", question);
  }
  return answers;
}

}  // namespace

Exit for_python_command(const std::string& question, const std::string& subject, std::span<const std::string> words) {
  std::vector<double> numbers;
  for (const std::string& word : words) std::from_chars(word.data(), word.data() + word.size(), numbers.emplace_back());
  print_line(answer_for_python(question, subject, numbers).text());
  return Exit::done;
}

}  // namespace fecsim
