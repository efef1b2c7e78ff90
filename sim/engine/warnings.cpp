#include "sim/engine/warnings.hpp"

#include <cmath>

#include "channels/modulation/modulated.hpp"
#include "sim/engine/point_text.hpp"
#include "sim/engine/stopping.hpp"
#include "sim/engine/until_wer.hpp"
#include "sim/estimate/interval.hpp"

namespace fecsim {
namespace {

// About what one core does on the easiest codes, so a warning is never a false alarm for want of speed.
constexpr double kBitsPerSecond = 1e10;
constexpr double kDay = 86400;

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

}  // namespace

std::vector<std::string> unreachable_stop_rules(const Plan& plan, const Theory& theory) {
  std::vector<std::string> warnings;
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    const Curve& curve = plan.curves[i];
    if (curve.method != Method::direct) continue;
    const Shape& shape = curve.codec.code->shape();
    const double words_per_second = kBitsPerSecond / static_cast<double>(shape.n * shape.width());
    const double cap = std::min<double>(curve.stop.max_words ? static_cast<double>(*curve.stop.max_words) : INFINITY,
                                        curve.stop.max_seconds.value_or(INFINITY) * words_per_second);
    const std::vector<double>* wer = theory[i].find("wer_exact");
    std::string first;
    size_t count = 0;
    for (const size_t j : UntilWer(curve).order()) {
      const std::optional<Need> need = need_of(curve, theory[i], j, plan.confidence);
      const bool takes_days = need && std::min(need->words, cap) > kDay * words_per_second;
      if ((takes_days || (need && need->words_an_error > cap)) && count++ == 0) {
        first =
            fmt::format("at {} = {} the exact rate puts the stop rule out of reach: it needs about {:.0e} words, {}",
                        curve.x_name, x_text(curve.points[j].x), need->words,
                        takes_days ? "which takes days or more" : "and the cap will probably come before any error");
      }
      if (wer != nullptr && (*wer)[j] < curve.stop.until_wer.value_or(0) / 2) break;
    }
    if (count > 0)
      warnings.push_back(fmt::format(R"({}: {}{}; consider "method": "stratified" or "exact")", curve.label, first,
                                     and_others(count)));
  }
  return warnings;
}

std::vector<std::string> doubtful_parts(const Plan& plan) {
  std::vector<std::string> warnings;
  for (const Curve& curve : plan.curves) {
    std::vector<std::string> lines = starved_decoders(curve);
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

}  // namespace fecsim
