// The density-evolution threshold of an LDPC code, on a curve's axis.
#include <cmath>

#include "codes/graph/fountain.hpp"
#include "codes/graph/thresholds.hpp"
#include "codes/positions/graph_behind.hpp"
#include "sim/theory/limits/gaussian.hpp"
#include "sim/theory/limits/limits.hpp"

namespace fecsim {
namespace {

constexpr double kStepsOfACode = 4e9;
constexpr double kStepsOfAllCodes = 8e9;
constexpr double kMoreForChains = 5;  // their evolution has to carry a wave along them
constexpr const char* kRanOut =
    "density evolution found none in its share of the work; `fecsim code --seconds` goes on longer";

// Nothing unless the axis is the noise of a channel that density evolution is run for.
std::optional<Noise> noise_along(const Curve& curve) {
  const bool takes_llrs = curve.points.front().likelihoods != nullptr;
  if (curve.channel_type == "bec" && (takes_llrs || curve.codec.decoder_name == "peeling")) return Noise::erasures;
  if (!takes_llrs) return std::nullopt;
  if (curve.channel_type == "bsc") return Noise::flips;
  const bool is_unquantised = is_soft_gaussian(curve) && gaussian(*curve.points.front().channel).quantiser().cells == 0;
  return is_unquantised && curve.axis ? std::optional(Noise::gaussian) : std::nullopt;
}

double on_axis(const Curve& curve, Noise noise, double threshold) {
  const Point& point = curve.points.front();
  return noise == Noise::gaussian ? point.x + 20 * std::log10(gaussian(*point.channel).sigma() / threshold) : threshold;
}

}  // namespace

void add_thresholds(const Plan& plan, Theory& theory) {
  struct Finding {
    Threshold threshold;
    const char* ensemble;
  };
  std::map<std::pair<const Code*, Noise>, Finding> known;
  Budget of_blocks = Budget::of_steps(kStepsOfAllCodes);
  Budget of_chains = Budget::of_steps(kMoreForChains * kStepsOfAllCodes);
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    const Curve& curve = plan.curves[i];
    if (curve.codec.code->shape().has_feedback()) continue;  // each transmission would have its own
    // An LT code has none: a few of its bits are lost at any noise.
    if (is_fountain(*curve.codec.code)) continue;
    const std::optional<TannerGraph> graph = tanner_graph_of(*curve.codec.code);
    if (!graph) continue;
    const std::optional<Noise> noise = noise_along(curve);
    if (!noise) {
      theory[i].omit({"threshold"}, "it is worked out for belief propagation on bec, bsc and unquantised awgn");
      continue;
    }
    const auto [place, is_new] = known.try_emplace({curve.codec.code.get(), *noise});
    Finding& finding = place->second;
    if (is_new) {
      const Ensemble ensemble = ensemble_of(*graph);
      const bool is_chain = has_coupled_graph(*curve.codec.code);
      (is_chain ? of_chains : of_blocks).within((is_chain ? kMoreForChains : 1) * kStepsOfACode, [&](Budget& part) {
        finding = {threshold_of(ensemble, *noise, part), ensemble.name()};
      });
    }
    if (finding.threshold.noise) {
      theory[i].figures.emplace_back("threshold", on_axis(curve, *noise, *finding.threshold.noise));
      theory[i].names.emplace_back("threshold_ensemble", finding.ensemble);
    } else {
      theory[i].omit({"threshold"}, finding.threshold.ran_out ? kRanOut : kNoThreshold);
    }
  }
}

}  // namespace fecsim
