#include "channels/capacity.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <queue>

#include "channels/noise_law.hpp"
#include "channels/units.hpp"

namespace fecsim {
namespace {

// r log r - r + 1, which is never negative, and is about (r - 1)^2 / 2 near 1.
long double divergence(long double r) {
  const long double u = r - 1;
  if (std::abs(u) < 1e-4L) return u * u * (0.5L - u * (1.0L / 6 - u * (1.0L / 12 - u / 20)));
  return r > 0 ? r * std::log(r) - u : 1;
}

// Both figures are sums of terms that are never negative, so neither cancels.
Capacity independent_capacity(const IndependentHits& hits, size_t symbol_values) {
  constexpr long double kBit = std::numbers::ln2_v<long double>;
  const long double q = hits.on_bits ? 2 : symbol_values;
  const long double arrives = 1.0L - hits.p_erasure;
  const long double p = arrives > 0 ? std::min(1.0L, hits.p_error / arrives) : 0;
  const long double carried = (divergence((1 - p) * q) + (q - 1) * divergence(p * q / (q - 1))) / q;
  const long double lost = (p > 0 ? p * std::log((q - 1) / p) : 0) - (p < 1 ? (1 - p) * std::log1p(-p) : 0);
  return {.bits = static_cast<double>(arrives * carried / kBit),
          .lost_bits = static_cast<double>(hits.p_erasure * std::log2(q) + arrives * lost / kBit),
          .on_bits = hits.on_bits};
}

// The entropy rate of hits that follow a hidden Markov chain. It has no closed form, so it is enclosed.
// The entropy rate is the doubt about the next bit given all past bits. An observer who forgets part of the past
// has more doubt, and one who is told something of the state has less. Every bound here is such an observer.

struct EntropyBounds {
  double low = 0;
  double high = 1;
};

using Eigen::Index;
using Table = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
// A row for each state, and the columns are a miss and a hit.
using Outcomes = Eigen::Matrix<double, Eigen::Dynamic, 2>;

constexpr double kRelativeRounding = 1e-12;  // the sums have no negative terms

struct Chain {
  Table moves;
  Eigen::VectorXd stationary;
  Outcomes outcomes;

  explicit Chain(const MarkovHits& hits) {
    const auto count = static_cast<Index>(hits.p_hit.size());
    moves = Eigen::Map<const Table>(hits.transitions.data(), count, count);
    stationary = Eigen::Map<const Eigen::VectorXd>(hits.stationary.data(), count);
    outcomes.resize(count, 2);
    for (Index state = 0; state < count; ++state) outcomes.row(state) << 1 - hits.p_hit[state], hits.p_hit[state];
  }

  Index states() const { return stationary.size(); }
};

// The entropy of a choice between two weights, times their sum.
double doubt(double first, double second) {
  const double rare = std::min(first, second);
  const double usual = std::max(first, second);
  if (!(rare > 0)) return 0;
  const double share = rare / (rare + usual);
  return -(rare * std::log(share) + usual * std::log1p(-share)) / std::numbers::ln2;
}

// The hits hold no more than the path of the states, and the hits given that path.
double bound_by_states(const Chain& chain) {
  double bound = 0;
  for (Index from = 0; from < chain.states(); ++from) {
    double entropy = doubt(chain.outcomes(from, 0), chain.outcomes(from, 1));
    double passed = 0;
    for (const double move : chain.moves.row(from)) {
      entropy += doubt(passed, move);
      passed += move;
    }
    bound += chain.stationary[from] * entropy;
  }
  return bound;
}

// A run of past bits, and its share of the doubt with and without knowledge of the state in which it began.
struct Context {
  Outcomes next;  // the probability of the run and then the next bit, from each state
  double low = 0;
  double high = 0;

  Context(const Chain& chain, Outcomes outcomes) : next(std::move(outcomes)) {
    double miss = 0;
    double hit = 0;
    for (Index state = 0; state < chain.states(); ++state) {
      low += chain.stationary[state] * doubt(next(state, 0), next(state, 1));
      miss += chain.stationary[state] * next(state, 0);
      hit += chain.stationary[state] * next(state, 1);
    }
    high = doubt(miss, hit);
  }

  bool operator<(const Context& other) const { return high - low < other.high - other.low; }
};

// Birch's bounds, on a tree of contexts in which the one with the widest gap is extended into the past.
EntropyBounds bounds_by_contexts(const Chain& chain, double effort) {
  const auto states = static_cast<double>(chain.states());
  const auto extensions = static_cast<size_t>(effort / (600 + 200 * states + 2 * states * states));
  std::priority_queue<Context> contexts;
  contexts.emplace(chain, chain.outcomes);
  const double negligible = contexts.top().high * 1e-15;
  for (size_t i = 0; i < extensions && contexts.top().high - contexts.top().low > negligible; ++i) {
    const Outcomes moved = chain.moves.lazyProduct(contexts.top().next);
    contexts.pop();
    for (const Index bit : {0, 1}) contexts.emplace(chain, chain.outcomes.col(bit).asDiagonal() * moved);
  }
  EntropyBounds bounds{0, 0};
  for (; !contexts.empty(); contexts.pop()) {
    bounds.low += contexts.top().low;
    bounds.high += contexts.top().high;
  }
  return bounds;
}

// By the elimination of Grassmann, Taksar and Heyman, which never subtracts and so survives moves of 1e-15.
Eigen::VectorXd stationary_of(Table moves) {
  const Index count = moves.rows();
  Eigen::VectorXd leaving = Eigen::VectorXd::Zero(count);
  for (Index last = count - 1; last > 0; --last) {
    leaving[last] = moves.row(last).head(last).sum();
    if (leaving[last] == 0) continue;
    moves.row(last).head(last) /= leaving[last];
    for (Index from = 0; from < last; ++from) {
      if (moves(from, last) > 0) moves.row(from).head(last) += moves(from, last) * moves.row(last).head(last);
    }
  }
  // The largest weight stays at 1, so that none overflows.
  Eigen::VectorXd weights = Eigen::VectorXd::Ones(count);
  for (Index state = 1; state < count; ++state) {
    const double entering = weights.head(state).dot(moves.col(state).head(state));
    if (entering > leaving[state]) {
      weights.head(state) *= leaving[state] / entering;
    } else {
      weights[state] = entering > 0 ? entering / leaving[state] : 0;
    }
  }
  return weights / weights.sum();
}

// The probabilities of two states. Both are kept, because either may be tiny.
using Belief = std::array<double, 2>;

// Positive if `to` leans more to the second state than `from` does.
double lean(const Belief& from, const Belief& to) { return from[0] * to[1] - from[1] * to[0]; }

// Evenly spaced in log odds between the two rows of moves, outside which no belief about the next state lies.
std::vector<Belief> belief_grid(const Chain& chain, Index count) {
  std::vector<Belief> grid(count, {chain.moves(0, 0), chain.moves(0, 1)});
  grid.back() = {chain.moves(1, 0), chain.moves(1, 1)};
  if (lean(grid.front(), grid.back()) < 0) std::swap(grid.front(), grid.back());
  const auto log_odds = [](const Belief& belief) { return std::log(belief[1]) - std::log(belief[0]); };
  constexpr double kCertain = 20;
  const double first = std::max(log_odds(grid.front()), std::min(log_odds(grid.back()), 0.0) - kCertain);
  const double last = std::min(log_odds(grid.back()), std::max(first, 0.0) + kCertain);
  for (Index i = 1; i + 1 < count; ++i) {
    const double odds = std::exp(std::lerp(first, last, static_cast<double>(i) / static_cast<double>(count - 1)));
    grid[i] = {1 / (1 + odds), 1 / (1 + 1 / odds)};
  }
  return grid;
}

// For two states, however slowly they mix. After each bit the observer's belief is rounded at random to a neighbour
// on a grid, keeping its mean. If a hint about the state does the rounding, the new belief is true and the observer
// knows more than the past. If a coin does it, the observer knows less.
EntropyBounds bounds_by_beliefs(const Chain& chain, Index count) {
  const std::vector<Belief> grid = belief_grid(chain, count);
  Table hinted = Table::Zero(count, count);
  Table tossed = Table::Zero(2 * count, 2 * count);  // of the belief and the true state together
  for (Index from = 0; from < count; ++from) {
    for (const Index bit : {0, 1}) {
      const Belief seen{grid[from][0] * chain.outcomes(0, bit), grid[from][1] * chain.outcomes(1, bit)};
      const double chance = seen[0] + seen[1];
      Belief next = grid[from];
      for (Index state = 0; state < 2 && chance > 0; ++state) {
        next[state] = seen[0] / chance * chain.moves(0, state) + seen[1] / chance * chain.moves(1, state);
      }
      const auto is_below = [&](const Belief& belief) { return lean(belief, next) > 0; };
      const Index above = std::partition_point(grid.begin() + 1, grid.end() - 1, is_below) - grid.begin();
      const double up = std::max(0.0, lean(grid[above - 1], next));
      const double down = std::max(0.0, lean(next, grid[above]));
      if (!(up + down > 0)) return {};
      for (const auto& [to, share] : {std::pair{above, up / (up + down)}, std::pair{above - 1, down / (up + down)}}) {
        hinted(from, to) += chance * share;
        tossed.block<2, 2>(2 * from, 2 * to) += share * (chain.outcomes.col(bit).asDiagonal() * chain.moves);
      }
    }
  }

  const auto doubt_of = [&](double first, double second) {
    return doubt(first * chain.outcomes(0, 0) + second * chain.outcomes(1, 0),
                 first * chain.outcomes(0, 1) + second * chain.outcomes(1, 1));
  };
  const Eigen::VectorXd by_hint = stationary_of(std::move(hinted));
  const Eigen::VectorXd by_coin = stationary_of(std::move(tossed));
  EntropyBounds bounds{0, 0};
  for (Index i = 0; i < count; ++i) {
    bounds.low += by_hint[i] * doubt_of(grid[i][0], grid[i][1]);
    bounds.high += doubt_of(by_coin[2 * i], by_coin[2 * i + 1]);
  }
  return bounds;
}

// In bits. The bounds hold at any `effort`, which is roughly the arithmetic operations to spend.
EntropyBounds entropy_rate(const MarkovHits& hits, double effort) {
  const Chain chain(hits);
  const bool has_two_states = chain.states() == 2;
  EntropyBounds bounds = bounds_by_contexts(chain, has_two_states ? effort / 4 : effort);
  bounds.high = std::min(bounds.high, bound_by_states(chain));
  const auto beliefs = static_cast<Index>(std::min(std::cbrt(2 * effort), effort / 1000));
  if (has_two_states && beliefs > 2 && bounds.high - bounds.low > 1e-9 * bounds.high) {
    const EntropyBounds other = bounds_by_beliefs(chain, beliefs);
    bounds = {std::max(bounds.low, other.low), std::min(bounds.high, other.high)};
  }
  return {std::min(bounds.low, bounds.high) * (1 - kRelativeRounding),
          std::min(1.0, bounds.high * (1 + kRelativeRounding))};
}

// The entropy rate does not depend on where in a pair of bits the chain starts, but its bounds need a stationary one.
MarkovHits from_any_bit(const MarkovHits& hits) {
  MarkovHits mixed = hits;
  const size_t states = hits.p_hit.size();
  for (double& p : mixed.stationary) p /= 2;
  for (size_t i = 0; i < states * states; ++i)
    mixed.stationary[i % states] += hits.stationary[i / states] * hits.transitions[i] / 2;
  return mixed;
}

// The receiver sees each erasure, so their memory does not matter. Flips cost the entropy of their pattern.
Capacity markov_capacity(const MarkovHits& hits, double effort) {
  if (hits.erases) {
    Capacity capacity;
    for (size_t state = 0; state < hits.p_hit.size(); ++state) {
      capacity.bits += hits.stationary[state] * (1 - hits.p_hit[state]);
      capacity.lost_bits += hits.stationary[state] * hits.p_hit[state];
    }
    return capacity;
  }
  const auto [low, high] = entropy_rate(from_any_bit(hits), effort);
  const double entropy = (low + high) / 2;
  return {.bits = 1 - entropy, .lost_bits = entropy, .error = (high - low) / 2};
}

// Beyond what it would cost to know which units are hit, an erased one loses all its bits, and a wrong one those that
// say which other value it took. A use is a symbol if the unit is, and otherwise a bit.
std::optional<Capacity> capacity_of_units(const NoiseLaw& plain, size_t bits, size_t q, double effort) {
  const std::optional<Capacity> binary = capacity_of(plain, 2, effort);
  if (!binary) return std::nullopt;
  const IndependentHits mean = mean_of(plain);
  const bool on_bits = bits != Shape{.q = q}.width();
  const double held = on_bits ? static_cast<double>(bits) : std::log2(q);
  const double of_others = held + std::log1p(-std::exp2(-held)) / std::numbers::ln2;
  const double lost = std::min(held, binary->lost_bits + mean.p_erasure * (held - 1) + mean.p_error * of_others);
  const double uses = on_bits ? held : 1;
  return Capacity{
      .bits = (held - lost) / uses, .lost_bits = lost / uses, .error = binary->error / uses, .on_bits = on_bits};
}

}  // namespace

std::optional<Capacity> capacity_of(const NoiseLaw& law, size_t q, double effort) {
  if (const auto* hits = std::get_if<IndependentHits>(&law)) return independent_capacity(*hits, q);
  if (const auto* hits = std::get_if<MarkovHits>(&law)) return markov_capacity(*hits, effort);
  if (const size_t bits = unit_bits_of(law)) return capacity_of_units(without_units(law), bits, q, effort);
  return std::nullopt;
}

}  // namespace fecsim
