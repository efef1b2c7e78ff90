#include "sim/theory/limits/threshold.hpp"

#include <cmath>
#include <utility>

#include "codes/core/stop.hpp"
#include "codes/graph/fountain.hpp"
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

// All that a search depends on. Liftings of one graph differ only by a factor in their counts.
std::vector<double> key_of_search(const Ensemble& ensemble, Noise noise) {
  std::vector<double> key;
  const auto add = [&](auto... numbers) { (key.push_back(static_cast<double>(numbers)), ...); };
  add(static_cast<int>(noise), ensemble.edge_types(), ensemble.columns.size());
  for (const size_t check_class : ensemble.check_classes) add(check_class);
  for (const auto* nodes : {&ensemble.columns, &ensemble.checks}) {
    for (const Ensemble::Node& node : *nodes) {
      add(node.count / nodes->front().count, node.copies, node.edges.size());
      for (const auto& [type, count] : node.edges) add(type, count);
    }
  }
  return key;
}

}  // namespace

ThresholdSearches::ThresholdSearches(const Plan& plan) : plan_(plan) {
  std::map<std::pair<const Code*, std::optional<Noise>>, size_t> places;
  for (const Curve& curve : plan.curves) {
    const auto [place, is_new] = places.try_emplace({curve.codec.code.get(), noise_along(curve)}, subjects_.size());
    if (is_new) subjects_.push_back({place->first.first, place->first.second});
    subject_of_curve_.push_back(place->second);
  }
}

void ThresholdSearches::describe(Subject& subject) {
  // Each transmission would have its own. An LT code has none: a few of its bits are lost at any noise.
  if (subject.code->shape().has_feedback() || is_fountain(*subject.code)) return;
  const std::optional<TannerGraph> graph = tanner_graph_of(*subject.code);
  subject.has_graph = graph.has_value();
  if (!graph || !subject.noise) return;
  const Ensemble ensemble = ensemble_of(*graph);
  subject.ensemble_name = ensemble.name();
  subject.is_chain = has_coupled_graph(*subject.code);
  const std::lock_guard lock(mutex_);
  subject.search =
      &searches_.try_emplace(key_of_search(ensemble, *subject.noise), Search{ensemble, *subject.noise}).first->second;
}

// Goes through the budget as one thread would, to the first search that is needed and free, and gives its steps. One
// that is still running costs nothing yet.
std::pair<ThresholdSearches::Search*, double> ThresholdSearches::take_search() {
  const std::lock_guard lock(mutex_);
  double for_blocks = kStepsOfAllCodes;
  double for_chains = kMoreForChains * kStepsOfAllCodes;
  for (Subject& subject : subjects_) {
    if (subject.search == nullptr) continue;
    double& left = subject.is_chain ? for_chains : for_blocks;
    const double allowed = std::clamp(left, 0.0, (subject.is_chain ? kMoreForChains : 1) * kStepsOfACode);
    const std::vector<Finding>& findings = subject.search->findings;
    const auto found = std::ranges::find_if(findings, [&](const Finding& one) { return one.holds_for(allowed); });
    if (found != findings.end()) {
      subject.threshold = found->threshold;
      left -= found->spent;
    } else if (!std::exchange(subject.search->is_running, true)) {
      return {subject.search, allowed};
    }
  }
  return {};
}

void ThresholdSearches::work() {
  for (size_t i = next_to_describe_++; i < subjects_.size(); i = next_to_describe_++) {
    describe(subjects_[i]);
    check_for_stop();
  }
  while (true) {
    const auto [search, allowed] = take_search();
    if (search == nullptr) return;
    Budget budget = Budget::of_steps(allowed);
    Threshold threshold;
    try {
      threshold = threshold_of(search->ensemble, search->noise, budget);
    } catch (const Stopped&) {
      const std::lock_guard lock(mutex_);
      search->is_running = false;
      throw;
    }
    const double spent = allowed - budget.left();
    const std::lock_guard lock(mutex_);
    search->findings.push_back({allowed, spent, ample_budget(search->ensemble, search->noise, spent), threshold});
    search->is_running = false;
  }
}

void ThresholdSearches::add_to(Theory& theory) const {
  for (size_t i = 0; i < theory.size(); ++i) {
    const Subject& subject = subjects_[subject_of_curve_[i]];
    if (!subject.has_graph) continue;
    if (!subject.noise) {
      theory[i].omit({"threshold"}, "it is worked out for belief propagation on bec, bsc and unquantised awgn");
    } else if (subject.threshold.noise) {
      theory[i].figures.emplace_back("threshold", on_axis(plan_.curves[i], *subject.noise, *subject.threshold.noise));
      theory[i].names.emplace_back("threshold_ensemble", subject.ensemble_name);
    } else {
      theory[i].omit({"threshold"}, subject.threshold.ran_out ? kRanOut : kNoThreshold);
    }
  }
}

void add_thresholds(const Plan& plan, Theory& theory) {
  ThresholdSearches searches(plan);
  searches.work();
  searches.add_to(theory);
}

}  // namespace fecsim
