// The floor and the threshold of product and staircase codes, if no line is ever miscorrected.
#include <cmath>
#include <numeric>

#include "codes/combine/product.hpp"
#include "codes/combine/staircase.hpp"
#include "codes/core/stop.hpp"
#include "codes/core/wrapper.hpp"
#include "sim/estimate/binomial.hpp"
#include "sim/theory/limits/limits.hpp"
#include "sim/theory/limits/line_search.hpp"

namespace fecsim {
namespace {

// A line of n bits that repairs up to t hits, and leaves more as they are.
struct BoundedLine {
  size_t n;
  size_t t;

  // The chance that it leaves a hit, if each of its other bits has one with probability x.
  double leaves(double x) const {
    // The plain sum is twenty times faster, but for a large t its first term can underflow.
    constexpr size_t kMostTerms = 64;
    if (t > kMostTerms || x > 0.5) return static_cast<double>(binomial_at_least(n - 1, t, x));
    double term = std::exp(static_cast<double>(n - 1) * std::log1p(-x));
    double rest = 1;
    for (size_t hits = 0; hits < t; ++hits) {
      rest -= term;
      term *= x / (1 - x) * static_cast<double>(n - 1 - hits) / static_cast<double>(hits + 1);
    }
    return std::max(rest, 0.0);
  }
  auto operator<=>(const BoundedLine&) const = default;
};

struct CrossingLines {
  BoundedLine rows;
  BoundedLine columns;
  bool is_staircase;

  auto operator<=>(const CrossingLines&) const = default;
};

// Nothing unless the part is binary and its decoder is bounded.
std::optional<BoundedLine> bounded_line(const Part& part, bool erases) {
  const Guarantee& guarantee = part.decoder().guarantee();
  if (part.code()->shape().q != 2 || guarantee.beyond != Guarantee::Beyond::fails) return std::nullopt;
  return BoundedLine{part.code()->shape().n, erases ? guarantee.d - 1 : guarantee.t};
}

// The least stall patterns have t + 1 hits on each line that they touch. These are sums over all of them.
struct Stalls {
  size_t weight;
  long double words_spoilt;  // for each word sent
  long double bits_spoilt;   // for each bit
};

long double ways_to_choose(size_t n, size_t k) { return k > n ? 0 : std::exp(log_choose(n, k)); }

Stalls stalls_of_product(const BoundedLine& rows, const BoundedLine& columns) {
  const size_t weight = (rows.t + 1) * (columns.t + 1);
  const long double patterns = ways_to_choose(rows.n, rows.t + 1) * ways_to_choose(columns.n, columns.t + 1);
  return {weight, patterns, patterns * weight / (rows.n * columns.n)};
}

// A pattern within one block breaks the lines of two, and one that lies in two blocks those of three. Less reaches the
// first blocks of a trial, which have none before them.
Stalls stalls_of_staircase(const BoundedLine& line, size_t blocks) {
  const size_t a = line.n / 2;
  const size_t weight = (line.t + 1) * (line.t + 1);
  const long double of_a_block = ways_to_choose(a, line.t + 1);
  const long double in_one = of_a_block * of_a_block;
  const long double in_two = of_a_block * (ways_to_choose(2 * a, line.t + 1) - 2 * of_a_block);
  const long double first = 1.0L / blocks;
  return {weight, in_one * (2 - first) + 3 * in_two * (1 - first),
          (in_one + in_two * (1 - first / 2)) * weight / (a * a)};
}

// Density evolution, of the chance that each set of parallel lines leaves a hit. A product has two sets, and a
// staircase one for each block. That chain is decoded if a wave from its known end reaches the middle.
bool evolves_to_zero(const CrossingLines& lines, double p) {
  constexpr size_t kChain = 16;
  constexpr size_t kMostSweeps = 5000;
  constexpr double kAsGoodAsZero = 1e-6;
  constexpr double kLeastProgress = 1e-7;
  std::vector<double> left(lines.is_staircase ? kChain : 2, 1);
  for (size_t sweep = 0; sweep < kMostSweeps; ++sweep) {
    const double before = std::reduce(left.begin(), left.end());
    if (lines.is_staircase) {
      for (size_t i = 0; i < kChain; ++i)
        left[i] = lines.rows.leaves(p * std::midpoint(i > 0 ? left[i - 1] : 0, left[std::min(i + 1, kChain - 1)]));
    } else {
      left[0] = lines.rows.leaves(p * left[1]);
      left[1] = lines.columns.leaves(p * left[0]);
    }
    if (left[left.size() / 2] < kAsGoodAsZero) return true;
    if (std::reduce(left.begin(), left.end()) > before * (1 - kLeastProgress)) return false;
  }
  return false;
}

// Both lines repair something.
double threshold_of_lines(const CrossingLines& lines) {
  constexpr double kPrecision = 2e-4;
  double low = 0;
  double high = 1;
  while (high - low > kPrecision * high) {
    check_for_stop();
    const double p = std::midpoint(low, high);
    (evolves_to_zero(lines, p) ? low : high) = p;
  }
  return std::midpoint(low, high);
}

// Of a channel that hits bits independently, and in only this way.
std::optional<double> chance_of_a_hit(const Channel& channel, bool erases) {
  const NoiseLaw law = channel.law();
  const auto* hits = std::get_if<IndependentHits>(&law);
  if (hits == nullptr || (erases ? hits->p_error : hits->p_erasure) > 0) return std::nullopt;
  return erases ? hits->p_erasure : hits->p_error;
}

std::optional<double> place_of_chance(const Curve& curve, double p) {
  if (curve.channel_type == "bec" || (curve.channel_type == "bsc" && p < 0.5)) return p;
  if (curve.points.front().channel->gaussian() == nullptr || !curve.axis || p >= 0.5) return std::nullopt;
  const auto excess = [&](double x) { return chance_of_a_hit(*curve.axis->channel_at(x), false).value_or(0) - p; };
  return falling_root(excess, {.start = 0, .step = 1, .least = curve.axis->least, .most = curve.axis->most}, 1e-6);
}

void add_floor(const Curve& curve, const Stalls& stalls, const std::vector<double>& chances, bool erases,
               CurveTheory& theory) {
  const auto rate = [&](long double spoilt) {
    return [&stalls, spoilt](double p) {
      return p == 0 ? 0 : std::clamp<long double>(spoilt * std::pow<long double>(p, stalls.weight), kLeastRate, 1);
    };
  };
  theory.add("limits/stall", "word-error rate from the least stall patterns, without miscorrection; not a bound",
             chances, rate(stalls.words_spoilt));
  if (!curve.codec.delivers_estimates())
    return theory.omit({"limits/stall_ber"}, "a word that fails is read as it was received");
  // Half of the bits that stay erased are guessed right.
  theory.add("limits/stall_ber", "bit-error rate from the least stall patterns, without miscorrection; not a bound",
             chances, rate(stalls.bits_spoilt / (erases ? 2 : 1)));
}

// Without `thresholds`, which keeps those that are known, only the floor.
void add_to_curve(const Curve& curve, std::map<CrossingLines, double>* thresholds, CurveTheory& theory) {
  const Code& code = without_interleavers(*curve.codec.code);
  const Product* product = as_product(code);
  const Staircase* staircase = as_staircase(code);
  if (curve.codec.decoder_name != "iterative" || (product == nullptr && staircase == nullptr)) return;
  const bool erases = curve.channel_type == "bec";
  const auto rows = bounded_line(staircase != nullptr ? staircase->line() : product->rows, erases);
  const auto columns = staircase != nullptr ? rows : bounded_line(product->columns, erases);
  std::vector<double> chances;
  for (const Point& point : curve.points) {
    if (const std::optional<double> p = chance_of_a_hit(*point.channel, erases)) chances.push_back(*p);
  }
  if (!rows || !columns || chances.size() < curve.points.size()) {
    return theory.omit({"limits/stall", "limits/stall_ber", "threshold"},
                       "they are worked out for binary lines with bounded decoders, on bsc, bec and awgn");
  }
  add_floor(curve,
            staircase != nullptr ? stalls_of_staircase(*rows, code.shape().words_per_trial)
                                 : stalls_of_product(*rows, *columns),
            chances, erases, theory);

  if (thresholds == nullptr) return;
  if (rows->t == 0 || columns->t == 0) return theory.omit({"threshold"}, "some lines correct nothing");
  const auto [known, is_new] = thresholds->try_emplace({*rows, *columns, staircase != nullptr});
  if (is_new) known->second = threshold_of_lines(known->first);
  const std::optional<double> x = place_of_chance(curve, known->second);
  if (!x) return theory.omit({"threshold"}, "it has a place only on the axis of bsc, bec and awgn, below p = 1/2");
  theory.figures.emplace_back("threshold", *x);
  theory.names.emplace_back("threshold_ensemble",
                            fmt::format("{}, without miscorrection", staircase != nullptr ? "staircase" : "product"));
}

}  // namespace

void add_stall_floors(const Plan& plan, Theory& theory) {
  for (size_t i = 0; i < plan.curves.size(); ++i) add_to_curve(plan.curves[i], nullptr, theory[i]);
}

void add_limits_of_lines(const Plan& plan, Theory& theory) {
  std::map<CrossingLines, double> thresholds;
  for (size_t i = 0; i < plan.curves.size(); ++i) add_to_curve(plan.curves[i], &thresholds, theory[i]);
}

}  // namespace fecsim
