// The ways to an exact rate.
#pragma once

#include <array>
#include <bitset>
#include <functional>
#include <optional>

#include "channels/units.hpp"
#include "sim/estimate/tally.hpp"
#include "sim/experiment/plan.hpp"
#include "sim/theory/exact/beyond.hpp"

namespace fecsim::exact {

using RateSet = std::bitset<kRateCount>;
using RateValues = std::array<long double, kRateCount>;

RateSet rate_set(std::initializer_list<Measure> rates);

// A code and decoder, and what the points of a curve have in common.
struct Problem {
  const Code& code;
  const Decoder& decoder;
  bool errors = false;
  bool erasures = false;
  bool has_memory = false;
  // No memory, and a wrong symbol is uniform among the others. Otherwise the channel hits bits.
  bool by_symbol = false;
  bool fixed_weight = false;
  size_t most_errors = 0;  // at any point; it bears on costs alone
  size_t stride = 1;       // where the channel has memory, the word is every stride-th symbol that it carries
  size_t unit_bits = 0;    // where the law is of units; it is then not `by_symbol`
  OnFailure on_failure = OnFailure::best;

  const Shape& shape() const { return code.shape(); }
  const Guarantee& guarantee() const { return decoder.guarantee(); }
  BoundedWord word() const { return {shape().q, shape().n, guarantee(), stride}; }
  // Of the symbols, bits or other units that the channel hits.
  size_t bits_a_unit() const { return unit_bits > 0 ? unit_bits : by_symbol ? shape().width() : 1; }
  size_t units() const { return Units(shape(), bits_a_unit()).count(); }
  bool is_nearest() const { return guarantee().beyond == Guarantee::Beyond::nearest; }
  // Whether on this channel the decoder delivers a codeword exactly when one lies within its guarantee.
  bool acts_bounded() const;
  // Whether a word that fails gives the message that formulas would read from it in the dense form of the code.
  bool reads_messages_densely() const;
};

// Of an interleaver, it is the problem of one word. Nothing for a channel of unknown law, or where the words of a trial
// cannot be taken one at a time.
std::optional<Problem> problem_of(const Curve& curve);

using Formula = std::function<RateValues(const NoiseLaw& law)>;

// Costs are in steps of about a nanosecond.
struct Route {
  RateSet gives;
  double preparing_cost;
  double cost_a_point;
  std::function<Formula()> prepare;  // serves every curve of the same problem
};

// Each gives nothing where it does not apply.
std::optional<Route> by_guarantee(const Problem& problem, const NoiseLaw& law);
std::optional<Route> by_untouched_message(const Problem& problem);
std::optional<Route> by_weights(const Problem& problem);
std::optional<Route> by_dual_weights(const Problem& problem);
std::optional<Route> by_cosets(const Problem& problem);
std::optional<Route> by_ranks(const Problem& problem);
// With the zero word alone, for the rates that are proven not to depend on the word sent.
std::optional<Route> by_enumerating_patterns(const Problem& problem);
std::optional<Route> by_enumerating_all(const Problem& problem);

// All of those, in the order in which to try them.
std::vector<std::optional<Route>> routes_for(const Problem& problem, const NoiseLaw& law);

// The rates among the patterns of so many errors and erasures.
struct ExactStratum {
  size_t errors;
  size_t erasures;
  RateValues rates;
};

// For a channel without memory: the mean over the strata, which count symbols, or bits if not `by_symbol`.
Formula mean_over(std::vector<ExactStratum> strata, const Problem& problem);
inline constexpr double kStratumCost = 600;

// The law of one symbol, or of one bit if not `by_symbol`.
struct UnitLaw {
  long double p_error;
  long double p_erasure;
};
UnitLaw unit_law(const NoiseLaw& law, const Problem& problem);

}  // namespace fecsim::exact
