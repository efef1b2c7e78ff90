// Exact rates of short codes, by sending every pattern of damage through the real decoder.
#include <bit>
#include <cmath>
#include <map>

#include "codes/algebra/field_rows.hpp"
#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/codewords.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/slow_decoder.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/transpose.hpp"
#include "sim/estimate/error_rows.hpp"
#include "sim/theory/exact/route.hpp"

namespace fecsim::exact {
namespace {

// What the channel hits: symbols, bits or other units. A unit's fate is 0 (untouched), a step to another value, or,
// last, erasure. Patterns that are equally likely share a group: those with equal counts, or with memory each pattern
// alone.
struct PatternSpace {
  size_t count;
  size_t values;
  size_t fates;
  bool erasures;
  bool has_memory;

  explicit PatternSpace(const Problem& problem)
      : count(problem.units()),
        values(values_of(problem)),
        fates((problem.errors ? values : 1) + (problem.erasures ? 1 : 0)),
        erasures(problem.erasures),
        has_memory(problem.has_memory) {}

  // Where none is ever changed, any number will do.
  static size_t values_of(const Problem& problem) {
    if (!problem.errors) return 2;
    return problem.bits_a_unit() == problem.shape().width() ? problem.shape().q : size_t{1} << problem.bits_a_unit();
  }

  bool erases(Symbol fate) const { return erasures && fate == fates - 1; }
  Symbol received(Symbol sent, Symbol fate) const { return erases(fate) ? sent : (sent + fate) % values; }
  size_t groups() const { return has_memory ? size_t{1} << count : (count + 1) * (count + 1); }

  // The groups of two parts of a pattern add up to that of the whole.
  size_t group_of(WordView pattern, size_t first_unit) const {
    size_t group = 0;
    for (size_t i = 0; i < pattern.size(); ++i) {
      if (pattern[i] != 0) group += has_memory ? size_t{1} << (first_unit + i) : erases(pattern[i]) ? count + 1 : 1;
    }
    return group;
  }
};

// The lanes run through the patterns of the first few units, and the batches through those of the others.
class Enumeration {
 public:
  Enumeration(const Problem& problem, bool every_message) : problem_(problem), units_(problem) {
    while (in_lanes_ < units_.count && word_count(units_.fates, in_lanes_ + 1) <= kLanes) ++in_lanes_;
    Word pattern(in_lanes_);
    do {
      lane_patterns_.push_back(pattern);
    } while (next_word(pattern, units_.fates));

    Word message(problem.shape().k);
    do {
      send(message);
    } while (every_message && next_word(message, problem.shape().message_q));
  }

  // The mean rates of each group; empty groups get zeros.
  std::vector<RateValues> rates() const {
    const Shape& shape = problem_.shape();
    std::vector<RateValues> rates(units_.groups());
    std::vector<long double> trials(units_.groups());
    for (const auto& [batch_group, sums] : sums_) {
      std::array<PerLane<uint32_t>, kRateCount> totals;
      for (size_t rate = 0; rate < kRateCount; ++rate) {
        const std::vector<Row> highest_first(sums.digits[rate].rbegin(), sums.digits[rate].rend());
        rows_to_values(highest_first, totals[rate]);
      }
      for (size_t lane = 0; lane < lane_patterns_.size(); ++lane) {
        const size_t group = batch_group + units_.group_of(lane_patterns_[lane], 0);
        trials[group] += sums.batches;
        for (size_t rate = 0; rate < kRateCount; ++rate) rates[group][rate] += totals[rate][lane];
      }
    }
    for (size_t group = 0; group < rates.size(); ++group) {
      if (shape.q == 2) rates[group][kBitErrors] = rates[group][kSymbolErrors];
      rates[group][kSymbolErrors] /= shape.k;
      rates[group][kBitErrors] /= shape.k * shape.width();
      for (long double& rate : rates[group]) rate /= std::max(trials[group], 1.0L);
    }
    return rates;
  }

 private:
  struct Sums {
    size_t batches = 0;
    std::array<std::array<Row, 32>, kRateCount> digits{};
  };

  void send(const Word& message) {
    const Shape& shape = problem_.shape();
    Scratch scratch;
    const Batch sent = scratch.batch(shape.k, shape.message_width());
    for (size_t i = 0; i < shape.k; ++i) set_in_every_lane(message[i], sent.symbol(i));
    Batch words = scratch.batch(shape.n, shape.width());
    words.erased = scratch.zero_rows(units_.erasures ? shape.n : 0);
    const Rows erased = scratch.zero_rows(units_.erasures ? units_.count : 0);
    problem_.code.encode_batch(sent, words);

    const Batch received{.bits = scratch.copy_of(words.bits), .width = width_of(units_.values)};
    const Word clean = received.word(0);
    for (size_t lane = 0; lane < lane_patterns_.size(); ++lane) {
      for (size_t i = 0; i < in_lanes_; ++i) {
        received.set_symbol(i, lane, units_.received(clean[i], lane_patterns_[lane][i]));
        if (units_.erases(lane_patterns_[lane][i])) erased[i].flip(lane);
      }
    }
    Word pattern(units_.count - in_lanes_);
    do {
      for (size_t i = in_lanes_; i < units_.count; ++i) {
        set_in_every_lane(units_.received(clean[i], pattern[i - in_lanes_]), received.symbol(i));
        if (units_.erasures) erased[i] = Row::filled(units_.erases(pattern[i - in_lanes_]));
      }
      std::ranges::copy(received.bits, words.bits.begin());
      std::ranges::fill(words.erased, Row{});
      if (units_.erasures) erase_units(erased, problem_.bits_a_unit(), words);
      decode_and_count(words, sent, sums_[units_.group_of(pattern, in_lanes_)]);
    } while (next_word(pattern, units_.fates));
  }

  void decode_and_count(const Batch& words, const Batch& sent, Sums& sums) const {
    check_for_stop();
    Scratch scratch;
    const Batch delivered = scratch.batch_like(sent, sent.length());
    const Rows failed = scratch.rows(1);
    const Rows room = scratch.rows(32);
    decode_to_messages(problem_.code, problem_.decoder, problem_.on_failure, words, {delivered, failed});
    ++sums.batches;
    for_each_kind_of_error(problem_.shape(), sent.bits, delivered.bits, failed, [&](Measure rate, ConstRows errors) {
      if (rate >= kRateCount) return;
      const Rows digits = room.first(std::bit_width(errors.size()));
      count_by_lane(errors, digits);
      add_by_lane(digits, std::span(sums.digits[rate]).first(std::bit_width(sums.batches * errors.size())));
    });
  }

  const Problem& problem_;
  PatternSpace units_;
  size_t in_lanes_ = 0;
  std::vector<Word> lane_patterns_;
  std::map<size_t, Sums> sums_;
};

// Of every pattern of hits on a few bits. Bit i of an index says whether bit i of the trial is hit.
//
// The forward algorithm, on all prefixes at once: `joint` holds each prefix's probability by the state after it.
std::vector<long double> pattern_probabilities(const MarkovHits& law, size_t bits) {
  const size_t states = law.p_hit.size();
  std::vector<long double> joint(law.stationary.begin(), law.stationary.end());
  for (size_t bit = 0; bit < bits; ++bit) {
    std::vector<long double> longer(2 * joint.size());
    for (size_t prefix = 0; prefix < joint.size(); prefix += states) {
      for (size_t from = 0; from < states; ++from) {
        for (size_t to = 0; to < states; ++to) {
          const long double moved = joint[prefix + from] * law.transitions[from * states + to];
          longer[prefix + to] += moved * (1.0L - law.p_hit[from]);
          longer[joint.size() + prefix + to] += moved * law.p_hit[from];
        }
      }
    }
    joint = std::move(longer);
  }
  std::vector<long double> probabilities(size_t{1} << bits);
  for (size_t i = 0; i < joint.size(); ++i) probabilities[i / states] += joint[i];
  return probabilities;
}

std::vector<long double> pattern_probabilities(const BurstHits& law, size_t bits) {
  const size_t places = bits - law.length + 1;
  std::vector<long double> by_hits;
  for (size_t hits = 0; hits <= law.length; ++hits) {
    by_hits.push_back(std::pow(1.0L * law.p_hit, hits) * std::pow(1.0L - law.p_hit, law.length - hits) / places);
  }
  std::vector<long double> probabilities(size_t{1} << bits);
  for (size_t pattern = 0; pattern >> law.length == 0; ++pattern) {
    for (size_t start = 0; start < places; ++start) probabilities[pattern << start] += by_hits[std::popcount(pattern)];
  }
  return probabilities;
}

Formula formula_of(const Problem& problem, std::vector<RateValues> groups) {
  const size_t units = problem.units();
  if (problem.has_memory) {
    return [groups = std::move(groups), units](const NoiseLaw& law) {
      const auto* markov = std::get_if<MarkovHits>(&law);
      const std::vector<long double> probabilities = markov != nullptr
                                                         ? pattern_probabilities(*markov, units)
                                                         : pattern_probabilities(std::get<BurstHits>(law), units);
      RateValues mean{};
      for (size_t rate = 0; rate < kRateCount; ++rate) {
        for (size_t pattern = 0; pattern < groups.size(); ++pattern)
          mean[rate] += probabilities[pattern] * groups[pattern][rate];
      }
      return mean;
    };
  }
  std::vector<ExactStratum> strata;
  for (size_t group = 0; group < groups.size(); ++group) {
    if (groups[group][kWordErrors] > 0) strata.push_back({group % (units + 1), group / (units + 1), groups[group]});
  }
  return mean_over(std::move(strata), problem);
}

std::optional<Route> by_enumerating(const Problem& problem, RateSet gives, bool every_message) {
  constexpr size_t kMostBitsWithMemory = 18;
  const Shape& shape = problem.shape();
  // The values of a unit must fit in the lanes, and be as many in the last unit as in the others.
  if (problem.errors && problem.unit_bits > 0 &&
      (problem.unit_bits > 8 || shape.n * shape.width() % problem.unit_bits != 0))
    return std::nullopt;
  const PatternSpace units(problem);
  if (units.has_memory &&
      (units.count > kMostBitsWithMemory || (units.erasures && shape.width() > 1 && problem.unit_bits == 0)))
    return std::nullopt;

  const bool general_decoder =
      problem.guarantee().beyond != Guarantee::Beyond::unknown && linear_part(problem.code) != nullptr;
  const double binary_steps = !general_decoder ? 40 : problem.erasures ? 10 : 5;
  const double steps_a_word = shape.q == 2 && !(problem.errors && problem.erasures) ? binary_steps
                              : problem.erasures                                    ? 1500
                                                                                    : 100;
  const double patterns = word_count(units.fates, units.count);
  const auto count = static_cast<double>(units.count);
  return Route{
      gives,
      (every_message ? code_size(shape) : 1) * (patterns * (steps_a_word + slow_steps_a_word(problem.decoder)) + 30000),
      units.has_memory ? 100 * patterns
                       : kStratumCost * (problem.errors && problem.erasures ? count * count / 2 : count),
      [=]() -> Formula {
        return [formula = formula_of(problem, Enumeration(problem, every_message).rates())](const NoiseLaw& law) {
          return formula(without_units(law));
        };
      }};
}

}  // namespace

// An erasure reads as 0, which is right for the zero word alone; so with erasures only whole words can be counted,
// and only for decoders that never guess.
std::optional<Route> by_enumerating_patterns(const Problem& problem) {
  if (linear_part(problem.code) == nullptr || !problem.decoder.traits().sees_only_errors) return std::nullopt;
  if (!problem.erasures) return by_enumerating(problem, RateSet().set(), false);
  const bool never_guesses =
      problem.guarantee().beyond == Guarantee::Beyond::fails || problem.guarantee().beyond == Guarantee::Beyond::solves;
  return never_guesses ? by_enumerating(problem, rate_set({kWordErrors, kUndetectedErrors}), false) : std::nullopt;
}

std::optional<Route> by_enumerating_all(const Problem& problem) {
  return by_enumerating(problem, RateSet().set(), true);
}

}  // namespace fecsim::exact
