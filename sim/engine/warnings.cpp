#include "sim/engine/warnings.hpp"

#include <cmath>

#include "channels/modulation/modulated.hpp"
#include "sim/engine/estimator.hpp"
#include "sim/engine/point_text.hpp"
#include "sim/engine/stopping.hpp"
#include "sim/estimate/interval.hpp"
#include "sim/experiment/open_range.hpp"
#include "sim/theory/modulation/bicm.hpp"

namespace fecsim {
namespace {

// About what one core does on the easiest codes, so a warning is never a false alarm for want of speed.
constexpr double kBitsPerSecond = 1e10;
constexpr double kDay = 86400;

// " (and 3 more of its points)", after the first of so many has been named.
std::string and_others(size_t points) {
  return points > 1 ? fmt::format(" (and {} more of its points)", points - 1) : "";
}

// Adds one line for a curve, which names the first of `points` that has a fault. A sound point's fault has no text.
void warn_of_points(const Curve& curve, const Positions& points, const std::function<std::string(size_t)>& fault_at,
                    const char* advice, std::vector<std::string>& warnings) {
  std::string first;
  size_t count = 0;
  for (const size_t point : points) {
    const std::string fault = fault_at(point);
    if (!fault.empty() && count++ == 0)
      first = fmt::format("at {} = {} {}", curve.x_name, x_text(curve.points[point].x), fault);
  }
  if (count > 0) warnings.push_back(fmt::format("{}: {}{}; {}", curve.label, first, and_others(count), advice));
}

// The words that the nearest target takes, and those that its first error takes. Nothing if a target's rate is unknown.
struct Need {
  double words = INFINITY;
  double words_an_error = INFINITY;
};

std::optional<Need> need_of(const Curve& curve, const CurveTheory& theory, size_t point, double confidence) {
  std::optional<Need> need;
  for (const auto& [reason, measure, width] : width_targets(curve.stop, confidence)) {
    const std::vector<double>* exact = theory.find(kMeasures[measure].exact());
    if (exact == nullptr) return std::nullopt;
    const double words_an_error =
        1 / ((*exact)[point] * static_cast<double>(chances_a_word(measure, curve.codec.code->shape())));
    const double words = std::pow(2 * normal_score(confidence) / width, 2) * words_an_error;
    if (words < need.value_or(Need{}).words) need = Need{words, words_an_error};
  }
  return need;
}

// A decoder that also serves hard decisions well is named only where there are soft values that it does not get.
std::vector<std::string> starved_decoders(const Curve& curve) {
  const Decoder& whole = *curve.codec.decoder;
  const bool has_soft_values =
      std::ranges::any_of(curve.points, [](const Point& point) { return point.channel->gives_soft_values(); });
  std::vector<std::string> lines;
  const auto add = [&](const std::string& who, const Decoder& decoder) {
    const bool withheld = has_soft_values || decoder.traits().input == Input::llrs;
    lines.push_back(
        fmt::format("{} gets only hard decisions, because {}", who,
                    withheld ? "the code around it passes on no soft values" : "the channel gives no soft values"));
  };
  for (const auto& [place, name, part] : curve.codec.part_decoders) {
    if (part->traits().input == Input::signs || ((decodes_softly(curve) || curve.points.front().likelihoods) &&
                                                 std::ranges::count(whole.traits().soft_parts, part) > 0))
      continue;
    if (has_soft_values || part->traits().relies_on_soft_input || part->traits().input == Input::llrs)
      add(fmt::format(R"({}: "{}")", place, name), *part);
  }
  if (lines.empty() && !has_soft_values && !curve.codec.iterates() && whole.traits().relies_on_soft_input)
    add(fmt::format(R"({}: "{}")", curve.label, curve.codec.decoder_name), whole);
  return lines;
}

// Where a decoder of whole symbols is told less of them than the channel could say.
std::optional<std::string> symbols_taken_apart(const Curve& curve) {
  const Traits& whole = curve.codec.decoder->traits();
  const Channel& channel = *curve.points.back().channel;
  const auto weighs = [](const Decoder* part) { return part->traits().weighs_symbols; };
  if (!whole.weighs_symbols) {
    const bool has_one = std::ranges::any_of(curve.codec.part_decoders, weighs, &PartDecoder::decoder) ||
                         std::ranges::any_of(whole.soft_parts, weighs);
    if (!has_one || !channel.symbol_detector({curve.codec.code->shape()})) return std::nullopt;
    return curve.label +
           R"(: "sum_product" gets no likelihoods of whole symbols, because the code around it passes on )"
           "only bits";
  }
  const NoiseLaw law = channel.law();
  const auto* hits = std::get_if<IndependentHits>(&law);
  if (hits != nullptr && hits->on_bits && hits->p_erasure > 0)
    return curve.channel_label + ": an erased bit erases its whole symbol, so the decoder loses the others too";
  const bool is_exact = channel.signal() != nullptr || curve.channel_type == "z" || curve.channel_type == "dmc" ||
                        !std::holds_alternative<std::monostate>(law) || channel.worst_damage().errors == 0;
  if (is_exact) return std::nullopt;
  return curve.channel_label + R"(: this channel has no likelihoods of whole symbols, so "sum_product" multiplies )"
                               "those of their bits";
}

// The cheap normal test spares most points the interval.
bool is_five_sigma_from(double exact, const Count& errors, uint64_t trials, uint64_t chances) {
  const double expected = exact * static_cast<double>(trials * chances);
  if (std::abs(static_cast<double>(errors.sum) - expected) <=
      3 * std::sqrt(std::min(errors.squares, expected) * (1 - exact)))
    return false;
  const Estimate measured = estimate_rate(errors, trials, chances, std::erf(5 / std::sqrt(2.0)));
  return exact < measured.low || exact > measured.high;
}

struct Promise {
  const char* dataset;
  Measure measure;
  bool is_floor;
  std::optional<Guarantee::Beyond> only_for = {};
};

// Gilbert's limit and RCU promise something of some code, so no given one can contradict them.
constexpr std::array<Promise, 9> kPromises{{{"limits/converse", kWordErrors, true},
                                            {"limits/shannon_ber", kBitErrors, true},
                                            {"limits/hamming", kWordErrors, true, Guarantee::Beyond::fails},
                                            {"limits/plotkin", kWordErrors, true, Guarantee::Beyond::fails},
                                            {"limits/elias", kWordErrors, true, Guarantee::Beyond::fails},
                                            {"limits/lp", kWordErrors, true, Guarantee::Beyond::fails},
                                            {"limits/singleton", kWordErrors, true, Guarantee::Beyond::fails},
                                            {"limits/union", kWordErrors, false, Guarantee::Beyond::nearest},
                                            {"limits/union_ber", kBitErrors, false, Guarantee::Beyond::nearest}}};

// What a run has found on one curve. Each comparison gives no text for a point that is sound.
struct Audit {
  const Curve& curve;
  const CurveTheory& theory;
  const std::vector<PointState>& points;
  double confidence;

  // The measured rate, if it is more than five sigma from `exact`.
  std::optional<double> measured_far_from(double exact, Measure measure, const PointState& point) const {
    const Shape& shape = curve.codec.code->shape();
    const uint64_t chances = shape.words_per_trial * chances_a_word(measure, shape);
    if (point.rates) {
      const Estimate rate = (*point.rates)[measure];
      const double reach = 5 / normal_score(confidence) * (rate.high - rate.low);
      return std::abs(exact - rate.value) > reach + 1e-9 * exact ? std::optional(rate.value) : std::nullopt;
    }
    const Count& errors = point.tally[measure];
    if (point.tally.trials == 0 || !is_five_sigma_from(exact, errors, point.tally.trials, chances)) return std::nullopt;
    return static_cast<double>(errors.sum) / static_cast<double>(point.tally.trials * chances);
  }

  std::string against_exact(Measure measure, size_t point) const {
    const std::vector<double>* exact = theory.find(kMeasures[measure].exact());
    if (exact == nullptr) return "";
    const std::optional<double> measured = measured_far_from((*exact)[point], measure, points[point]);
    if (!measured) return "";
    return fmt::format("the measured {} of {:.4e} is more than five sigma from the exact {:.4e}",
                       kMeasures[measure].rate, *measured, (*exact)[point]);
  }

  std::string against_bound(const Promise& promise, size_t point) const {
    const std::vector<double>* bound = theory.find(promise.dataset);
    if (bound == nullptr || (promise.only_for && promise.only_for != curve.codec.decoder->guarantee().beyond))
      return "";
    const std::vector<double>* exact = theory.find(kMeasures[promise.measure].exact());
    if (exact == nullptr)
      exact = theory.find(std::string(kMeasures[promise.measure].rate) + (promise.is_floor ? "_hi" : "_lo"));
    const double limit = (*bound)[point];
    const auto breaks = [&](double rate) {
      return (promise.is_floor ? limit - rate : rate - limit) > 1e-6 * limit + kLeastRate;
    };
    std::optional<double> rate = exact != nullptr ? std::optional((*exact)[point]) : std::nullopt;
    if (!rate || !breaks(*rate)) rate = measured_far_from(limit, promise.measure, points[point]);
    if (!rate || !breaks(*rate)) return "";
    return fmt::format("the {} of {:.4e} is {} the bound {} of {:.4e}", kMeasures[promise.measure].rate, *rate,
                       promise.is_floor ? "below" : "above", promise.dataset, limit);
  }
};

}  // namespace

std::vector<std::string> unreachable_stop_rules(const Plan& plan, const Theory& theory) {
  std::vector<std::string> warnings;
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    const Curve& curve = plan.curves[i];
    if (curve.method != Method::direct || curve.range) continue;
    const Shape& shape = curve.codec.code->shape();
    const double words_per_second = kBitsPerSecond / static_cast<double>(shape.n * shape.width());
    const double cap = std::min<double>(curve.stop.max_words ? static_cast<double>(*curve.stop.max_words) : INFINITY,
                                        curve.stop.max_seconds.value_or(INFINITY) * words_per_second);
    Positions points = UntilWer(curve).order();
    if (const std::vector<double>* wer = theory[i].find("wer_exact")) {
      const auto last =
          std::ranges::find_if(points, [&](size_t j) { return (*wer)[j] < curve.stop.until_wer.value_or(0) / 2; });
      if (last != points.end()) points.erase(last + 1, points.end());
    }
    const auto fault_at = [&](size_t point) -> std::string {
      const std::optional<Need> need = need_of(curve, theory[i], point, plan.confidence);
      if (!need) return "";
      const bool takes_days = std::min(need->words, cap) > kDay * words_per_second;
      if (!takes_days && need->words_an_error <= cap) return "";
      return fmt::format("the exact rate puts the stop rule out of reach: it needs about {:.0e} words, {}", need->words,
                         takes_days ? "which takes days or more" : "and the cap will probably come before any error");
    };
    warn_of_points(curve, points, fault_at, R"(consider "method": "stratified" or "exact")", warnings);
  }
  return warnings;
}

std::vector<std::string> unreachable_ranges(const Plan& plan) {
  std::vector<std::string> warnings;
  for (const Curve& curve : plan.curves) {
    if (!curve.awaits_range || curve.method != Method::direct) continue;
    const Shape& shape = curve.codec.code->shape();
    const double words = 1 / curve.range->lower;
    if (words * static_cast<double>(shape.n * shape.width()) < kDay * kBitsPerSecond) continue;
    warnings.push_back(fmt::format(R"({}: to show a {} of {} takes over {:.0e} words, and so days or more; consider )"
                                   R"("method": "stratified" or "exact")",
                                   curve.label, curve.range->rate_name(), curve.range->lower, words));
  }
  return warnings;
}

std::vector<std::string> doubtful_parts(const Plan& plan) {
  std::vector<std::string> warnings;
  for (const Curve& curve : plan.curves) {
    std::vector<std::string> lines = starved_decoders(curve);
    if (std::optional<std::string> line = symbols_taken_apart(curve)) lines.push_back(std::move(*line));
    if (curve.codec.iterates() && !curve.points.front().detector)
      lines.push_back(
          curve.channel_label +
          R"(: this channel has no detector that learns from the decoder, so "passes" only repeats the decoding)");
    const Signal* signal = curve.points.front().channel->signal();
    if (signal != nullptr && std::abs(signal->constellation.given_energy - 1) > 1e-3)
      lines.push_back(fmt::format("{}: the constellation has a mean energy of {:.4g}, and is scaled to 1",
                                  curve.channel_label, signal->constellation.given_energy));
    for (std::string& line : lines) {
      if (std::ranges::count(warnings, line) == 0) warnings.push_back(std::move(line));
    }
  }
  return warnings;
}

std::vector<std::string> points_without_counts(const Plan& plan, const RunState& state) {
  const auto is_empty = [](const PointState& point) {
    return point.stop_reason == StopReason::max_seconds && point.tally.trials == 0 && !point.rates;
  };
  std::vector<std::string> warnings;
  for (size_t i = 0; i < state.size(); ++i) {
    const Curve& curve = plan.curves[i];
    const size_t first = std::ranges::find_if(state[i], is_empty) - state[i].begin();
    if (first == state[i].size()) continue;
    warnings.push_back(
        fmt::format("{}: at {} = {}{} no batch of {} trials ended within max_seconds, so nothing was counted; raise it",
                    curve.label, curve.x_name, x_text(curve.points[first].x),
                    and_others(std::ranges::count_if(state[i], is_empty)), kLanes));
  }
  return warnings;
}

std::vector<std::string> disagreements(const Plan& plan, const Theory& theory, const RunState& state) {
  std::vector<std::string> warnings;
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    const Curve& curve = plan.curves[i];
    const Audit audit{curve, theory[i], state[i], plan.confidence};
    warn_of_points(
        curve, complement({}, state[i].size()),
        [&](size_t point) { return estimator_of(curve).caution(state[i][point], plan.confidence); },
        "the rate is raised to what they give, and may still be too low", warnings);
    const auto warn = [&](const std::function<std::string(size_t)>& fault_at) {
      warn_of_points(curve, complement({}, state[i].size()), fault_at, "do not trust this curve", warnings);
    };
    for (const Measure measure : {kWordErrors, kBitErrors, kUndetectedErrors})
      warn(std::bind_front(&Audit::against_exact, audit, measure));
    if (couples_bits(*curve.points.front().channel)) continue;  // its limits are no bounds on every code
    for (const Promise& promise : kPromises) warn(std::bind_front(&Audit::against_bound, audit, promise));
  }
  return warnings;
}

}  // namespace fecsim
