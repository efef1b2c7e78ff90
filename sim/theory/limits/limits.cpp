#include "sim/theory/limits/limits.hpp"

#include <algorithm>
#include <list>
#include <numbers>
#include <set>

#include "codes/core/stop.hpp"
#include "sim/theory/exact/across_units.hpp"
#include "sim/theory/limits/bounded_decoding.hpp"
#include "sim/theory/limits/finite_length.hpp"
#include "sim/theory/limits/gaussian.hpp"
#include "sim/theory/limits/shannon.hpp"
#include "sim/theory/limits/soft_bounds.hpp"
#include "sim/theory/modulation/bicm.hpp"

namespace fecsim {
namespace {

constexpr const char* kNormalDescription = "normal approximation to the best word-error rate; not a bound";
constexpr const char* kLeastBer = "the least bit-error rate of any code of this rate, however long";
constexpr const char* kBicmBer =
    "the least bit-error rate at this rate if the bits of a symbol are independent; not a bound on other codes";

bool is_known(const NoiseLaw& law) { return !std::holds_alternative<std::monostate>(law); }

// Whether a use of the channel is a bit, as it is for any unit but the symbol.
bool uses_bits(const NoiseLaw& law, const Shape& shape) {
  if (unit_bits_of(law) > 0) return unit_bits_of(law) != shape.width();
  const auto* hits = std::get_if<IndependentHits>(&law);
  return hits == nullptr || hits->on_bits;
}

const std::vector<std::string> kFiniteLengthNames{"limits/converse", "limits/rcu", "limits/normal"};

const char* why_not_of_several_words(const Shape& shape) {
  return counted_length(shape) < shape.trial_length() ? "the limits of one block do not bind a stream of blocks"
                                                      : "a trial holds several words; the code inside has these limits";
}

std::vector<std::string> shannon_names(const Shape& shape) {
  std::vector<std::string> names{"capacity", "shannon_limit"};
  if (shape.counts_bits()) names.emplace_back("limits/shannon_ber");
  return names;
}

void omit_word_limits(const Shape& shape, const std::string& why, CurveTheory& theory) {
  theory.omit(kFiniteLengthNames, why);
  theory.omit(BoundedDecodingLimits::names(shape), why);
}

CurveTheory without_limits(const Shape& shape, const std::string& why) {
  CurveTheory theory;
  theory.omit(shannon_names(shape), why);
  omit_word_limits(shape, why, theory);
  return theory;
}

void add_error_bounds(const std::vector<ErrorBounds>& bounds, CurveTheory& theory) {
  theory.add("limits/converse", "word-error rate that no code of this length and size beats", bounds,
             &ErrorBounds::converse);
  theory.add("limits/rcu", "word-error rate that some code of this length and size reaches", bounds, &ErrorBounds::rcu);
}

constexpr double kEffortOfPlan = 4e8;
constexpr size_t kChannelsOfSearch = 20;  // typical of a search for the Shannon limit

// Every number of a Markov chain that makes errors, and its unit. Empty for any other channel.
std::vector<double> chain_of(const Channel& channel) {
  const NoiseLaw law = without_units(channel.law());
  const auto* hits = std::get_if<MarkovHits>(&law);
  if (hits == nullptr || hits->erases) return {};
  std::vector<double> numbers = hits->transitions;
  numbers.insert(numbers.end(), hits->stationary.begin(), hits->stationary.end());
  numbers.insert(numbers.end(), hits->p_hit.begin(), hits->p_hit.end());
  numbers.push_back(static_cast<double>(unit_bits_of(channel.law())));
  return numbers;
}

// The capacities of one plan. Those with no closed form are worked out once each, with an equal share of a fixed
// effort.
class Capacities {
 public:
  explicit Capacities(const Plan& plan) {
    std::set<std::string_view> channels;
    std::set<std::tuple<std::string_view, double, double>> searches;
    size_t points = 0;
    for (const Curve& curve : plan.curves) {
      if (chain_of(*curve.points.front().channel).empty()) continue;
      if (channels.insert(curve.channel_json).second) points += curve.points.size();
      const Shape& shape = curve.codec.code->shape();
      searches.emplace(curve.channel_json, shape.rate(), shape.q);
    }
    const size_t count = std::max<size_t>(1, points + kChannelsOfSearch * searches.size());
    effort_ = std::min(kCapacityEffort, kEffortOfPlan / static_cast<double>(count));
  }

  std::optional<Capacity> of(const Channel& channel, size_t q) {
    check_for_stop();
    std::vector<double> chain = chain_of(channel);
    if (chain.empty()) return channel.capacity(q, effort_);
    if (unit_bits_of(channel.law()) > 0) chain.push_back(static_cast<double>(q));
    const auto [place, is_new] = by_chain_.try_emplace(std::move(chain));
    if (is_new) place->second = channel.capacity(q, effort_);
    return place->second;
  }

 private:
  double effort_;
  std::map<std::vector<double>, std::optional<Capacity>> by_chain_;
};

// Holds what the curves of one plan share.
class Limits {
 public:
  explicit Limits(const Plan& plan) : capacities_(plan) {}

  // They depend on the code through its shape alone.
  CurveTheory of(const Curve& curve) {
    const Shape& shape = curve.codec.code->shape();
    if (shape.metric != Metric::hamming) return without_limits(shape, "the limits are for the Hamming metric");
    const bool soft = decodes_softly(curve);
    const bool is_modulated = curve.points.front().channel->signal() != nullptr;
    // A channel with no law has no other capacity than that of its soft values.
    const bool has_law = is_known(curve.points.front().channel->law());
    if (soft && has_law && !is_soft_gaussian(curve)) {
      CurveTheory theory =
          without_limits(shape, "the decoder gets soft values, and the channel's law is that of their signs alone");
      theory.figures.emplace_back("soft", 1);
      return theory;
    }
    const auto [place, is_new] = known_.try_emplace(
        {curve.channel_json, curve.x_name, Transmission::of(shape, false), shape.words_per_trial, soft});
    if (is_new) {
      place->second = is_modulated      ? work_out_modulated(curve, shape)
                      : soft && has_law ? work_out_softly(curve, shape)
                                        : work_out(curve, shape);
      if (soft && !has_law && !is_modulated) place->second.figures.emplace_back("soft", 1);
      if (const size_t bits = curve.points.front().channel->bits_per_symbol(); bits > 1)
        place->second.figures.emplace_back("bits_per_symbol", bits);
    }
    return place->second;
  }

 private:
  CurveTheory work_out(const Curve& curve, const Shape& shape) {
    std::vector<NoiseLaw> laws;
    for (const Point& point : curve.points) {
      if (NoiseLaw law = point.channel->law(); is_known(law)) laws.push_back(std::move(law));
    }
    const CapacityOf capacity_of = [&](const Channel& channel) { return capacities_.of(channel, shape.q); };
    const std::vector<Capacity> capacities = capacities_along(curve, capacity_of);
    const bool has_laws = laws.size() == curve.points.size();
    const bool has_capacities = !capacities.empty();
    constexpr const char* kNoLaw = "there is no formula for the pattern of this channel's hits";
    if (!has_laws && !has_capacities) return without_limits(shape, kNoLaw);

    const Transmission sent = Transmission::of(shape, has_laws ? uses_bits(laws[0], shape) : capacities[0].on_bits);
    CurveTheory theory{.figures = {{"rate_per_use", static_cast<double>(sent.rate())}}};
    if (has_capacities) {
      add_shannon(curve, sent, capacities, capacity_of, theory);
      add_memoryless_limit(curve, sent, theory);
      if (capacities[0].is_of_uniform_bits)
        theory.omit({"limits/shannon_ber"},
                    "a code that suits the filter can beat the information rate of independent bits");
      else
        add_shannon_ber(shape, sent, capacities, kLeastBer, theory);
    } else {
      theory.omit(shannon_names(shape), "a channel that does a set harm to each trial has no capacity for each use");
    }
    // The rest would bound the error rate of a whole trial, and the curve shows that of a word.
    if (!has_laws || shape.words_per_trial > 1) {
      omit_word_limits(shape, has_laws ? why_not_of_several_words(shape) : kNoLaw, theory);
      return theory;
    }
    add_finite_length(sent, laws, theory);
    bounded_decoding_.add(shape, laws, theory);
    return theory;
  }

  // The limits of the signs alone do not hold for a decoder that sees more.
  CurveTheory work_out_softly(const Curve& curve, const Shape& shape) {
    const Transmission sent = Transmission::of(shape, true);
    std::vector<Capacity> capacities;
    std::vector<double> normal;
    for (const Point& point : curve.points) {
      check_for_stop();
      const SoftInformation information = soft_information(gaussian(*point.channel));
      capacities.push_back(information.capacity);
      normal.push_back(normal_approximation(sent, information));
    }
    CurveTheory theory{.figures = {{"rate_per_use", static_cast<double>(sent.rate())}, {"soft", 1}}};
    const CapacityOf capacity_of = [](const Channel& channel) { return soft_information(gaussian(channel)).capacity; };
    add_shannon(curve, sent, capacities, capacity_of, theory);
    add_shannon_ber(shape, sent, capacities, kLeastBer, theory);
    if (shape.words_per_trial == 1) theory.series.push_back({"limits/normal", kNormalDescription, normal});
    if (shape.words_per_trial > 1) theory.omit({"limits/normal"}, why_not_of_several_words(shape));
    add_soft_bounds(curve, sent, theory);
    theory.omit(BoundedDecodingLimits::names(shape),
                "they are worked out for hard decisions, and this decoder gets soft values");
    return theory;
  }

  void add_soft_bounds(const Curve& curve, const Transmission& sent, CurveTheory& theory) {
    const auto omit = [&](const char* why) { theory.omit({"limits/converse", "limits/rcu"}, why); };
    if (curve.codec.code->shape().words_per_trial > 1) return omit(why_not_of_several_words(curve.codec.code->shape()));
    if (std::ranges::any_of(curve.points,
                            [](const Point& point) { return gaussian(*point.channel).quantiser().cells != 0; }))
      return omit("with soft decisions they are worked out for values that are not quantised");
    SoftWord word{static_cast<double>(sent.n), static_cast<double>(sent.message_uses()) * std::numbers::ln2, 0};
    std::vector<ErrorBounds> bounds;
    for_soft_bounds_.within(for_soft_bounds_.left(), [&](Budget& budget) {
      for (const Point& point : curve.points) {
        check_for_stop();
        word.sigma = gaussian(*point.channel).sigma();
        bounds.push_back({soft_converse(word, budget), soft_rcu(word, budget)});
      }
    });
    bounds.size() == curve.points.size() ? add_error_bounds(bounds, theory) : omit(kTooMuchWork);
  }

  CurveTheory work_out_modulated(const Curve& curve, const Shape& shape) {
    const Transmission sent = Transmission::of(shape, true);
    const Constellation& constellation = curve.points.front().channel->signal()->constellation;
    auto bicm = std::ranges::find(bicms_, constellation, &Bicm::constellation);
    if (bicm == bicms_.end()) bicm = bicms_.emplace(bicm, constellation, for_modulation_);
    const CapacityOf capacity_of = [&](const Channel& channel) { return bicm->capacity(*channel.signal()); };
    const CapacityOf of_trial = [&](const Channel& channel) { return bicm->capacity(*channel.signal(), sent.n); };
    const std::vector<Capacity> capacities = capacities_along(curve, capacity_of);
    const std::vector<Capacity> of_trials = capacities_along(curve, of_trial);
    CurveTheory theory{.figures = {{"rate_per_use", static_cast<double>(sent.rate())}}};
    if (decodes_softly(curve)) theory.figures.emplace_back("soft", 1);
    if (!capacities.empty() && !of_trials.empty()) {
      add_shannon(curve, sent, capacities, capacity_of, theory);
      add_shannon_ber(shape, sent, of_trials, couples_bits(*curve.points.front().channel) ? kBicmBer : kLeastBer,
                      theory);
    } else {
      theory.omit(shannon_names(shape), kTooMuchWork);
    }
    if (curve.points.front().channel->signal()->fading) add_outage(curve, sent, *bicm, theory);
    omit_word_limits(shape, "they are worked out for BPSK and QPSK without fading", theory);
    return theory;
  }

  static void add_outage(const Curve& curve, const Transmission& sent, Bicm& bicm, CurveTheory& theory) {
    Series outage{"limits/outage", "chance that the fades of a trial leave it less capacity than its rate", {}};
    for (const Point& point : curve.points) {
      const Signal& signal = *point.channel->signal();
      if (sent.n > Bicm::kMostBlocks * signal.fading->block * signal.constellation.bits())
        return theory.omit({outage.name}, fmt::format("a trial has more than {} fades", Bicm::kMostBlocks));
      const std::optional<double> chance = bicm.outage(signal, sent.n, static_cast<double>(sent.rate()));
      if (!chance) return theory.omit({outage.name}, kTooMuchWork);
      outage.values.push_back(*chance);
    }
    theory.series.push_back(outage);
  }

  void add_finite_length(const Transmission& sent, const std::vector<NoiseLaw>& laws, CurveTheory& theory) {
    constexpr size_t kWidestUnit = 31;
    const size_t bits = unit_bits_of(laws[0]);
    std::vector<IndependentHits> points;
    for (const NoiseLaw& law : laws) {
      const NoiseLaw plain = without_units(law);
      if (const auto* hits = std::get_if<IndependentHits>(&plain)) points.push_back(*hits);
    }
    if (points.size() < laws.size())
      return add_erasure_bounds(sent, laws, "they need a channel whose hits are independent", theory);
    if (bits == 0 || sent.q > 2) return add_memoryless_bounds(sent, points, theory);
    if (bits > kWidestUnit || sent.n % bits != 0)
      return add_erasure_bounds(sent, laws, "they need units of under 32 bits that divide the word evenly", theory);
    add_memoryless_bounds({size_t{1} << bits, sent.n / bits, sent.message_q, sent.k}, points, theory);
  }

  // Each point is the law of one use of `sent`.
  void add_memoryless_bounds(const Transmission& sent, const std::vector<IndependentHits>& points,
                             CurveTheory& theory) {
    theory.add("limits/normal", kNormalDescription, points, [&](IndependentHits hits) {
      hits.on_bits = sent.q == 2;
      return normal_approximation(sent, hits, *capacity_of(hits, sent.q));
    });
    const auto bounds = finite_length_.try_emplace(sent, sent).first->second.at(points, for_finite_length_);
    if (bounds.empty()) return theory.omit({"limits/converse", "limits/rcu"}, kTooMuchWork);
    add_error_bounds(bounds, theory);
  }

  // On erasures the two bounds need only the law of their number. `why_not` is for the limits that are left out.
  void add_erasure_bounds(const Transmission& sent, const std::vector<NoiseLaw>& laws, const char* why_not,
                          CurveTheory& theory) {
    const auto only_erases = [](const NoiseLaw& law) {
      return !exact::kinds_of(law).errors && (unit_bits_of(law) > 0 || std::holds_alternative<MarkovHits>(law));
    };
    if (!std::ranges::all_of(laws, only_erases)) return theory.omit(kFiniteLengthNames, why_not);
    theory.omit({"limits/normal"}, "it needs independent hits on equal units of under 32 bits");
    const std::vector<ErrorBounds> bounds = bounds_on_erasures(sent, laws, for_erasure_bounds_);
    if (bounds.empty()) return theory.omit({"limits/converse", "limits/rcu"}, kTooMuchWork);
    add_error_bounds(bounds, theory);
  }

  std::map<std::tuple<std::string_view, std::string_view, Transmission, size_t, bool>, CurveTheory> known_;
  Capacities capacities_;
  std::map<Transmission, FiniteLengthBounds> finite_length_;
  Allowance for_finite_length_{3e8};
  Allowance for_erasure_bounds_{1.5e9};
  Budget for_soft_bounds_ = Budget::of_steps(3e9);
  Allowance for_modulation_{6e9};
  std::list<Bicm> bicms_;
  BoundedDecodingLimits bounded_decoding_;
};

}  // namespace

// Feedback does not raise the capacity of a channel without memory, nor here of one with, since what is sent next never
// depends on what was received.
void add_throughput_limit(const Curve& curve, CurveTheory& theory) {
  const Shape& shape = curve.codec.code->shape();
  if (!shape.has_feedback()) return;
  if (curve.method != Method::direct) theory.omit({"throughput"}, R"(only the method "direct" measures it)");
  const auto per_use = std::ranges::find(theory.figures, "rate_per_use", &std::pair<std::string, double>::first);
  if (theory.find("capacity") == nullptr) return;
  theory.add("limits/throughput", "capacity, in message symbols for each symbol sent",
             std::vector(*theory.find("capacity")), [&](double bits) { return bits * shape.rate() / per_use->second; });
}

void add_limits_of_size(const Plan& plan, Theory& theory) {
  Limits limits(plan);
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    check_for_stop();
    theory[i].add(limits.of(plan.curves[i]));
    add_throughput_limit(plan.curves[i], theory[i]);
  }
}

void add_limits(const Plan& plan, Theory& theory) {
  add_limits_of_size(plan, theory);
  add_union_bounds(plan, theory);
  add_thresholds(plan, theory);
  add_limits_of_lines(plan, theory);
}

}  // namespace fecsim
