#include "sim/theory/exact/exact_rates.hpp"

#include <map>
#include <numeric>
#include <tuple>

#include "channels/modulation/modulated.hpp"
#include "codes/algebra/linear_code.hpp"
#include "sim/theory/exact/message_errors.hpp"
#include "sim/theory/exact/route.hpp"
#include "sim/theory/modulation/bare_bits.hpp"

namespace fecsim {
namespace {

using namespace exact;

// Limits on work, in steps of about a nanosecond. They are never on time, so a file's contents do not vary.
constexpr double kBesideOneCurve = 1.2e8;
constexpr double kBesideAllCurves = 5e8;
constexpr double kAlwaysAffordable = 1e4;  // a point
constexpr double kForExactWords = 3e10;
constexpr double kForOtherExactRates = 2e9;

RateSet rates_wanted(const Curve& curve) {
  const Shape& shape = curve.codec.code->shape();
  RateSet wanted = rate_set({kWordErrors, kUndetectedErrors});
  wanted[kBitErrors] = shape.counts_bits();
  wanted[kSymbolErrors] = shape.counts_symbols() && (curve.method == Method::exact || !shape.counts_bits());
  wanted[kMessageErrors] = curve.method == Method::exact;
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
    const bool insists = curve.method == Method::exact;
    RateSet missing = rates_wanted(curve);
    for (size_t i = 0; i < routes.size(); ++i) {
      if (!routes[i] || (routes[i]->gives & missing).none()) continue;
      const Key key{&problem->decoder,     problem->errors, problem->erasures,  problem->has_memory, problem->by_symbol,
                    problem->fixed_weight, problem->stride, problem->unit_bits, problem->on_failure, i};
      const double preparing = known_.contains(key) ? 0 : routes[i]->preparing_cost;
      const double cost = preparing + points * routes[i]->cost_a_point;
      // The rate of undetected errors must not cost a later curve its other rates.
      double& left = (routes[i]->gives & missing) == rate_set({kUndetectedErrors}) ? left_for_undetected_ : left_;
      const double allowed = !insists               ? std::min(kBesideOneCurve, left)
                             : missing[kWordErrors] ? kForExactWords
                                                    : kForOtherExactRates;
      if (cost > std::max(allowed, points * kAlwaysAffordable)) continue;
      if (!insists) left -= cost;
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
  using Key = std::tuple<const Decoder*, bool, bool, bool, bool, bool, size_t, size_t, OnFailure, size_t>;
  std::map<Key, size_t> known_;
  std::vector<std::function<Formula()>> preparers_;
  double left_ = kBesideAllCurves;
  double left_for_undetected_ = kBesideAllCurves / 2;
};

std::string why_no_route(const Curve& curve) {
  const std::optional<Problem> problem = problem_of(curve);
  if (decodes_softly(curve) || curve.points.front().likelihoods)
    return "there is no formula for a decoder of soft input";
  if (curve.points.front().channel->signal() != nullptr)
    return "its bits are not equally safe or not independent, so only bare bits have a formula";
  if (!problem && curve.codec.code->shape().words_per_trial > 1) return "its trials hold several words";
  if (problem && problem->stride > 1 && !problem->acts_bounded())
    return fmt::format("{} only bounded decoding has a formula",
                       problem->has_memory ? "with memory" : "on these units");
  if (curve.codec.code->shape().metric != Metric::hamming) return "the formulas are for the Hamming metric";
  if (curve.codec.code->shape().issued != 0) return "the formulas need every message to be issued";
  if (!problem) return "there is no formula for this channel";
  const char* too_long = "the code is too long to send every pattern through the decoder";
  if (curve.codec.code->shape().has_feedback()) return fmt::format("retransmission has no formula, and {}", too_long);
  if (problem->acts_bounded()) return "the sweep is too large for the transfer matrix";
  if (problem->unit_bits > 0)
    return fmt::format("on these units only bounded decoding has a formula, and {}", too_long);
  if (problem->has_memory) return fmt::format("with memory only bounded decoding has a formula, and {}", too_long);
  if (linear_part(problem->code) == nullptr || problem->guarantee().beyond == Guarantee::Beyond::unknown) {
    return fmt::format("this decoder has no formula here, and {}", too_long);
  }
  return fmt::format("there are too many {} to list, and {}", problem->erasures ? "erasure patterns" : "cosets",
                     too_long);
}

// A law that allows the same patterns, and makes the heavy ones likely.
template <class Law>
Law with_heavy_patterns(Law law) {
  if constexpr (std::is_same_v<Law, NoiseLaw>) {
    if (auto* units = std::get_if<UnitHits>(&law)) units->law = with_heavy_patterns(units->law);
  }
  constexpr double kRare = 1e-6;
  const auto raise = [](double& p) { p = p > 0 && p < 1 ? 1 - kRare : p; };
  if (auto* hits = std::get_if<IndependentHits>(&law)) {
    const double both = hits->p_error > 0 && hits->p_erasure > 0 ? 0.5 : 1;
    const double all = hits->p_error + hits->p_erasure < 1 ? 1 - kRare : 1;
    for (double* p : {&hits->p_error, &hits->p_erasure}) *p = *p > 0 ? all * both : 0;
  } else if (auto* burst = std::get_if<BurstHits>(&law)) {
    raise(burst->p_hit);
  } else if (auto* chain = std::get_if<MarkovHits>(&law)) {
    const size_t states = chain->p_hit.size();
    std::ranges::for_each(chain->p_hit, raise);
    const auto favour_hits = [&](std::span<double> row) {
      for (size_t i = 0; i < states; ++i) row[i] = row[i] > 0 ? kRare + chain->p_hit[i] : 0;
      const double sum = std::accumulate(row.begin(), row.end(), 0.0);
      for (double& p : row) p /= sum;
    };
    favour_hits(chain->stationary);
    for (size_t i = 0; i < states; ++i) favour_hits(std::span(chain->transitions).subspan(i * states, states));
  }
  return law;
}

void add_rates(const RateSet& gives, const std::vector<RateValues>& points, CurveTheory& theory) {
  for (size_t rate = 0; rate < kRateCount; ++rate) {
    if (!gives[rate]) continue;
    theory.add(kMeasures[rate].exact(), std::string("exact ") + kMeasures[rate].meaning, points,
               [&](const RateValues& values) { return std::min(values[rate], 1.0L); });
  }
}

void add_series(const Curve& curve, const RateSet& gives, const Formula& formula, CurveTheory& theory) {
  std::vector<RateValues> points;
  for (const Point& point : curve.points) {
    const NoiseLaw law = point.channel->law();
    RateValues& values = points.emplace_back(formula(law));
    std::optional<RateValues> heavy;
    for (size_t rate = 0; rate < kRateCount; ++rate) {
      if (!gives[rate] || values[rate] >= kLeastRate) continue;
      if (values[rate] <= 0 && !heavy) heavy = formula(with_heavy_patterns(law));
      values[rate] = values[rate] > 0 || (*heavy)[rate] > 0 ? kLeastRate : 0;
    }
  }
  add_rates(gives, points, theory);
}

// Whether the curve's message is its word, under a modulation, and decided by the nearest point.
bool is_uncoded_modulation(const Curve& curve) {
  const Signal* signal = curve.points.front().channel->signal();
  const Shape& shape = curve.codec.code->shape();
  if (signal == nullptr || shape.n != shape.k || shape.words_per_trial > 1) return false;
  const LinearCode* linear = as_linear(*curve.codec.code);
  const bool takes_nearest = !decodes_softly(curve) || signal->max_log || signal->constellation.points.size() == 2;
  return linear != nullptr && linear->message_is_information() && takes_nearest;
}

void add_uncoded_rates(const Curve& curve, CurveTheory& theory) {
  const size_t bits = curve.codec.code->shape().n * curve.codec.code->shape().width();
  BareBits bare(curve.points.front().channel->signal()->constellation);
  std::vector<RateValues> points;
  for (const Point& point : curve.points) {
    const Signal& signal = *point.channel->signal();
    const BareErrors errors = bare.of_word(bits, signal.esn0, signal.fading);
    RateValues& values = points.emplace_back();
    values[kWordErrors] = values[kMessageErrors] = std::max(errors.any, kLeastRate);
    values[kBitErrors] = std::max(errors.bits / static_cast<double>(bits), kLeastRate);
  }
  add_rates(rate_set({kWordErrors, kMessageErrors, kBitErrors}), points, theory);
}

// For a curve that has its word-error rate.
std::string why_no_rate(const Curve& curve, const Problem& problem, size_t rate) {
  const auto gives = [&](const std::optional<Route>& route) { return route && route->gives[rate]; };
  const bool has_route = std::ranges::any_of(routes_for(problem, curve.points.front().channel->law()), gives);
  if (curve.method == Method::exact) {
    return has_route
               ? R"(the code has too many words or patterns to list; "method": "stratified" measures it)"
               : R"(there is no formula for this decoder on this channel; "method": "stratified" or "direct" measures it)";
  }
  return has_route || (problem.acts_bounded() && rate >= kSymbolErrors)
             ? R"(it is too costly beside a simulation, or only bounded; "method": "exact" tries harder)"
             : "there is no formula for this decoder on this channel";
}

// Adds what only the method "exact" looks for, and says why the rest is absent.
void complete(const Curve& curve, CurveTheory& theory) {
  const bool insists = curve.method == Method::exact;
  const std::optional<Problem> problem = problem_of(curve);
  const RateSet wanted = rates_wanted(curve);
  for (size_t rate = 0; rate < kRateCount; ++rate) {
    const std::string dataset = kMeasures[rate].exact();
    if (!wanted[rate] || theory.find(dataset) != nullptr) continue;
    std::optional<std::string> why;
    if (theory.find("wer_exact") == nullptr) {
      why = why_no_route(curve);
    } else if (insists && rate >= kSymbolErrors && problem->acts_bounded()) {
      why = add_message_errors(curve, *problem, rate == kBitErrors ? Unit::bit : Unit::symbol, theory);
    } else {
      why = why_no_rate(curve, *problem, rate);
    }
    if (why) theory.omit({insists ? dataset.substr(0, 3) : dataset}, *why);
  }
  const Shape& shape = curve.codec.code->shape();
  if (!shape.counts_symbols()) {
    theory.omit({"ber", "ser"}, "the code's size is no power of q, so its messages have no symbols or bits");
  } else if (!shape.counts_bits()) {
    theory.omit({"ber"}, fmt::format("symbols of {} values are no whole number of bits; see ser", shape.q));
  }
}

}  // namespace

void add_exact_rates(const Plan& plan, Theory& theory) {
  Planner planner;
  std::vector<std::vector<Planner::Leg>> legs;
  for (const Curve& curve : plan.curves) {
    legs.push_back(planner.choose(curve));
    if (curve.method == Method::exact && !is_uncoded_modulation(curve) &&
        std::ranges::none_of(legs.back(), [](const auto& leg) { return leg.gives[kWordErrors]; })) {
      refuse(R"(method: no exact rate for "{}" with decoder {} on {}: {}; use "direct")", curve.code_label,
             curve.codec.decoder_name, curve.channel_label, why_no_route(curve));
    }
  }
  const std::vector<Formula> formulas = planner.prepare();
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    for (const auto& [gives, formula] : legs[i]) add_series(plan.curves[i], gives, formulas[formula], theory[i]);
    if (is_uncoded_modulation(plan.curves[i])) {
      add_uncoded_rates(plan.curves[i], theory[i]);
    } else {
      complete(plan.curves[i], theory[i]);
    }
  }
}

std::optional<Estimate> exact_rate_within(const Curve& curve, Measure measure, double steps) {
  const Channel& channel = *curve.points.front().channel;
  if (curve.codec.decoder->survives(channel.worst_damage())) return Estimate{0};
  const std::optional<Problem> problem = problem_of(curve);
  if (!problem) return std::nullopt;
  CurveTheory theory;
  for (const std::optional<Route>& route : routes_for(*problem, channel.law())) {
    if (!route || !route->gives[measure] || route->preparing_cost + route->cost_a_point > steps) continue;
    add_series(curve, rate_set({measure}), route->prepare(), theory);
    return Estimate{theory.series[0].values[0]};
  }
  const std::optional<Estimate> wer =
      measure == kWordErrors ? std::nullopt : exact_rate_within(curve, kWordErrors, steps);
  if (!wer || !problem->acts_bounded()) return wer ? std::optional(Estimate{NAN, 0, wer->value}) : std::nullopt;

  if (measure == kUndetectedErrors && !problem->erasures) {
    // A wrong codeword is within the radius only after so many errors.
    const size_t d = std::max(problem->code.distance().at_least(), problem->guarantee().d);
    BoundedWord word = problem->word();
    word.guarantee = Guarantee::up_to(2 * (d - word.guarantee.t) - 1, Guarantee::Beyond::fails);
    return Estimate{NAN, 0, static_cast<double>(probability_beyond(channel.law(), word))};
  }
  theory.series.push_back({"wer_exact", "", {wer->value}});
  if (measure >= kSymbolErrors)
    add_message_errors(curve, *problem, measure == kBitErrors ? Unit::bit : Unit::symbol, theory);
  const auto found = [&](const char* ending, double otherwise) {
    const std::vector<double>* values = theory.find(kMeasures[measure].rate + std::string(ending));
    return values != nullptr ? values->front() : otherwise;
  };
  const double exact = found("_exact", NAN);
  return std::isnan(exact) ? Estimate{found("", NAN), found("_lo", 0), found("_hi", wer->value)} : Estimate{exact};
}

}  // namespace fecsim
