#include "sim/estimate/exact/exact_rates.hpp"

#include <map>
#include <tuple>

#include "codes/algebra/linear_code.hpp"
#include "sim/estimate/exact/route.hpp"

namespace fecsim {
namespace {

using namespace exact;

// Limits on work, in steps of about a nanosecond. They are never on time, so a file's contents do not vary.
constexpr double kBesideOneCurve = 1.2e8;
constexpr double kBesideAllCurves = 5e8;
constexpr double kAlwaysAffordable = 1e4;  // a point
constexpr double kForExactWords = 3e10;
constexpr double kForOtherExactRates = 2e9;

struct RateName {
  const char* dataset;
  const char* description;
};
constexpr std::array<RateName, kRateCount> kNames{{{"wer_exact", "exact word-error rate"},
                                                   {"uer_exact", "exact rate of undetected errors"},
                                                   {"fer_exact", "exact message (frame) error rate"},
                                                   {"ser_exact", "exact symbol-error rate"},
                                                   {"ber_exact", "exact bit-error rate"}}};

RateSet rates_wanted(const Curve& curve) {
  const Shape& shape = curve.codec.code->shape();
  RateSet wanted = rate_set({kWords});
  wanted[kBits] = shape.counts_bits();
  wanted[kSymbols] = shape.counts_symbols() && (curve.method == "exact" || !shape.counts_bits());
  wanted[kMessages] = curve.method == "exact";
  wanted[kUndetected] =
      curve.method == "exact" || curve.stop.undetected_errors || curve.codec.decoder->guarantee().t == 0;
  return wanted;
}

// Chooses routes for each curve in turn, and prepares each route once for all curves that share a problem.
class Planner {
 public:
  struct Leg {
    RateSet gives;
    size_t formula;
  };

  std::vector<Leg> choose(const Curve& curve) {
    const std::optional<Problem> problem = problem_of(curve);
    std::vector<Leg> legs;
    if (!problem) return legs;
    const auto routes = routes_for(*problem, curve.points.front().channel->law());
    const auto points = static_cast<double>(curve.points.size());
    const bool insists = curve.method == "exact";
    RateSet missing = rates_wanted(curve);
    for (size_t i = 0; i < routes.size(); ++i) {
      if (!routes[i] || (routes[i]->gives & missing).none()) continue;
      const Key key{&problem->decoder,  problem->errors,       problem->erasures, problem->has_memory,
                    problem->by_symbol, problem->fixed_weight, problem->stride,   i};
      const double preparing = known_.contains(key) ? 0 : routes[i]->preparing_cost;
      const double cost = preparing + points * routes[i]->cost_a_point;
      const double allowed = !insists          ? std::min(kBesideOneCurve, left_)
                             : missing[kWords] ? kForExactWords
                                               : kForOtherExactRates;
      if (cost > std::max(allowed, points * kAlwaysAffordable)) continue;
      if (!insists) left_ -= cost;
      if (known_.try_emplace(key, preparers_.size()).second) preparers_.push_back(routes[i]->prepare);
      legs.push_back({routes[i]->gives & missing, known_[key]});
      missing &= ~routes[i]->gives;
    }
    return legs;
  }

  std::vector<Formula> prepare() const {
    std::vector<Formula> formulas;
    formulas.reserve(preparers_.size());
    for (const auto& prepare : preparers_) formulas.push_back(prepare());
    return formulas;
  }

 private:
  using Key = std::tuple<const Decoder*, bool, bool, bool, bool, bool, size_t, size_t>;
  std::map<Key, size_t> known_;
  std::vector<std::function<Formula()>> preparers_;
  double left_ = kBesideAllCurves;
};

std::string why_no_route(const Curve& curve) {
  const std::optional<Problem> problem = problem_of(curve);
  if (!problem && curve.codec.code->shape().words_per_trial > 1) return "its trials hold several words";
  if (problem && problem->stride > 1 && !problem->acts_bounded())
    return "with memory only bounded decoding has a formula";
  if (curve.codec.code->shape().metric != Metric::hamming) return "the formulas are for the Hamming metric";
  if (curve.codec.code->shape().issued != 0) return "the formulas need every message to be issued";
  if (!problem) return "there is no formula for this channel";
  const char* too_long = "the code is too long to send every pattern through the decoder";
  if (problem->acts_bounded()) return "the sweep is too large for the transfer matrix";
  if (problem->has_memory) return fmt::format("with memory only bounded decoding has a formula, and {}", too_long);
  if (linear_part(problem->code) == nullptr || problem->guarantee().beyond == Guarantee::Beyond::unknown) {
    return fmt::format("this decoder has no formula here, and {}", too_long);
  }
  return fmt::format("there are too many {} to list, and {}", problem->erasures ? "erasure patterns" : "cosets",
                     too_long);
}

}  // namespace

void add_exact_rates(const Plan& plan, Theory& theory) {
  Planner planner;
  std::vector<std::vector<Planner::Leg>> legs;
  for (const Curve& curve : plan.curves) {
    legs.push_back(planner.choose(curve));
    if (curve.method == "exact" &&
        std::ranges::none_of(legs.back(), [](const auto& leg) { return leg.gives[kWords]; })) {
      refuse(R"(method: no exact rate for "{}" with decoder {} on {}: {}; use "direct")", curve.code_label,
             curve.codec.decoder_name, curve.channel_label, why_no_route(curve));
    }
  }
  const std::vector<Formula> formulas = planner.prepare();
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    for (const auto& [gives, formula] : legs[i]) {
      std::vector<RateValues> points;
      for (const Point& point : plan.curves[i].points) points.push_back(formulas[formula](point.channel->law()));
      for (size_t rate = 0; rate < kRateCount; ++rate) {
        if (!gives[rate]) continue;
        Series& series = theory[i].series.emplace_back(Series{kNames[rate].dataset, kNames[rate].description, {}});
        for (const RateValues& values : points)
          series.values.push_back(static_cast<double>(std::min(values[rate], 1.0L)));
      }
    }
  }
}

void mark_error_free_points(const Theory& theory, Plan& plan) {
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    const std::vector<double>* exact = theory[i].find("wer_exact");
    for (size_t j = 0; exact != nullptr && j < exact->size(); ++j)
      plan.curves[i].points[j].error_free = (*exact)[j] == 0;
  }
}

}  // namespace fecsim
