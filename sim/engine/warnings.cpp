#include "sim/engine/warnings.hpp"

#include <cmath>

#include "sim/estimate/interval.hpp"

namespace fecsim {
namespace {

// About what one core does on the easiest codes, so a warning is never a false alarm for want of speed.
constexpr double kBitsPerSecond = 1e10;
constexpr double kDay = 86400;

struct Counted {
  const char* rate;
  const char* exact;
  Count Tally::*count;
  std::optional<uint64_t> StopRule::*target;
};
constexpr std::array<Counted, 3> kCounted{
    {{"wer", "wer_exact", &Tally::word_errors, &StopRule::word_errors},
     {"ber", "ber_exact", &Tally::bit_errors, &StopRule::bit_errors},
     {"uer", "uer_exact", &Tally::undetected_errors, &StopRule::undetected_errors}}};

size_t chances_a_word(const Counted& counted, const Shape& shape) {
  return counted.count == &Tally::bit_errors ? shape.k * shape.width() : 1;
}

// The words that the nearest target takes, and those that its first error takes. Nothing if a target's rate is unknown.
struct Need {
  double words = INFINITY;
  double words_an_error = INFINITY;
};

std::optional<Need> need_of(const Curve& curve, const CurveTheory& theory, size_t point, double confidence) {
  std::optional<Need> need;
  for (const Counted& counted : kCounted) {
    std::optional<double> target = curve.stop.*counted.target;
    if (counted.count == &Tally::word_errors && curve.stop.relative_width) {
      target =
          std::min(target.value_or(INFINITY), std::pow(2 * normal_score(confidence) / *curve.stop.relative_width, 2));
    }
    if (!target) continue;
    const std::vector<double>* exact = theory.find(counted.exact);
    if (exact == nullptr) return std::nullopt;
    const double words_an_error =
        1 / ((*exact)[point] * static_cast<double>(chances_a_word(counted, curve.codec.code->shape())));
    if (*target * words_an_error < need.value_or(Need{}).words) need = Need{*target * words_an_error, words_an_error};
  }
  return need;
}

std::string and_others(size_t points) {
  return points > 1 ? fmt::format(" (and {} more of its points)", points - 1) : "";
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

// The measured rate, if it is that far off.
std::optional<double> far_from(double exact, const Counted& counted, const PointState& point, uint64_t chances,
                               double confidence) {
  if (point.rates) {
    const Estimate rate = counted.count == &Tally::word_errors  ? point.rates->wer
                          : counted.count == &Tally::bit_errors ? *point.rates->ber
                                                                : point.rates->uer;
    const double reach = 5 / normal_score(confidence) * (rate.high - rate.low);
    return std::abs(exact - rate.value) > reach + 1e-9 * exact ? std::optional(rate.value) : std::nullopt;
  }
  const Count& errors = point.tally.*counted.count;
  if (point.tally.trials == 0 || !is_five_sigma_from(exact, errors, point.tally.trials, chances)) return std::nullopt;
  return static_cast<double>(errors.sum) / static_cast<double>(point.tally.trials * chances);
}

}  // namespace

std::vector<std::string> unreachable_stop_rules(const Plan& plan, const Theory& theory) {
  std::vector<std::string> warnings;
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    const Curve& curve = plan.curves[i];
    if (curve.method != "direct") continue;
    const Shape& shape = curve.codec.code->shape();
    const double words_per_second = kBitsPerSecond / static_cast<double>(shape.n * shape.width());
    const double cap = std::min<double>(curve.stop.max_words ? static_cast<double>(*curve.stop.max_words) : INFINITY,
                                        curve.stop.max_seconds.value_or(INFINITY) * words_per_second);
    const std::vector<double>* wer = theory[i].find("wer_exact");
    std::string first;
    size_t count = 0;
    for (size_t j = 0; j < curve.points.size(); ++j) {
      const std::optional<Need> need = need_of(curve, theory[i], j, plan.confidence);
      const bool takes_days = need && std::min(need->words, cap) > kDay * words_per_second;
      if ((takes_days || (need && need->words_an_error > cap)) && count++ == 0) {
        first =
            fmt::format("at {} = {:g} the exact rate puts the stop rule out of reach: it needs about {:.0e} words, {}",
                        curve.x_name, curve.points[j].x, need->words,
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

std::vector<std::string> disagreements(const Plan& plan, const Theory& theory, const RunState& state) {
  std::vector<std::string> warnings;
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    const Curve& curve = plan.curves[i];
    const Shape& shape = curve.codec.code->shape();
    for (const Counted& counted : kCounted) {
      const std::vector<double>* exact = theory[i].find(counted.exact);
      const uint64_t chances = shape.words_per_trial * chances_a_word(counted, shape);
      std::string first;
      size_t count = 0;
      for (size_t j = 0; exact != nullptr && j < exact->size(); ++j) {
        const std::optional<double> measured = far_from((*exact)[j], counted, state[i][j], chances, plan.confidence);
        if (!measured || count++ > 0) continue;
        first = fmt::format("at {} = {:g} the measured {} of {:.4e} is more than five sigma from the exact {:.4e}",
                            curve.x_name, curve.points[j].x, counted.rate, *measured, (*exact)[j]);
      }
      if (count > 0)
        warnings.push_back(fmt::format("{}: {}{}; do not trust this curve", curve.label, first, and_others(count)));
    }
  }
  return warnings;
}

}  // namespace fecsim
