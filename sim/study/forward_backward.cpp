#include "sim/study/forward_backward.hpp"

#include <cmath>
#include <unordered_map>

#include "codes/core/stop.hpp"

namespace fecsim {
namespace {

// The number of states is a constant, so that these loops unroll into vector instructions.
template <size_t States>
struct Small {
  using Vector = std::array<double, States>;
  using Square = std::array<Vector, States>;

  static double dot(const Vector& one, const Vector& other) {
    double sum = 0;
    for (size_t i = 0; i < States; ++i) sum += one[i] * other[i];
    return sum;
  }
  static double sum(const Vector& vector) {
    double total = 0;
    for (const double entry : vector) total += entry;
    return total;
  }
  static void add(Vector& to, double factor, const Vector& vector) {
    for (size_t i = 0; i < States; ++i) to[i] += factor * vector[i];
  }
  static Vector scaled(double factor, Vector vector) {
    for (double& entry : vector) entry *= factor;
    return vector;
  }
  static Vector times(const Vector& row, const Square& square) {
    Vector product = scaled(row[0], square[0]);
    for (size_t i = 1; i < States; ++i) add(product, row[i], square[i]);
    return product;
  }
  static Vector times(const Square& square, const Vector& column) {
    Vector product;
    for (size_t i = 0; i < States; ++i) product[i] = dot(square[i], column);
    return product;
  }
};

// A vector is scaled up only when it has become small, which keeps divisions out of the chain of steps.
constexpr double kScaleUp = 0x1p250;

}  // namespace

BlockedTrace::BlockedTrace(std::string_view marks) : blocks_(marks.size()), halves_(2) {
  std::ranges::transform(marks, blocks_.begin(), [](char mark) { return mark == '0' ? 0 : 1; });
  while (pair_up()) check_for_stop();
  uses_.resize(halves_.size());
  for (const uint32_t kind : blocks_) ++uses_[kind];
  for (size_t kind = halves_.size(); kind-- > 2;) {
    for (const uint32_t half : halves_[kind]) uses_[half] += uses_[kind];
  }
}

// Changes nothing if the new kinds would cost more steps than they save.
bool BlockedTrace::pair_up() {
  const size_t pairs = blocks_.size() / 2;
  std::unordered_map<uint64_t, uint32_t> kinds;
  std::vector<uint32_t> paired(blocks_.size() - pairs, blocks_.back());
  for (size_t i = 0; i < pairs; ++i) {
    const uint64_t both = uint64_t{blocks_[2 * i]} << 32 | blocks_[2 * i + 1];
    paired[i] = kinds.try_emplace(both, halves_.size() + kinds.size()).first->second;
    if (kinds.size() * kStepsOfKind >= pairs) return false;
  }
  halves_.resize(halves_.size() + kinds.size());
  for (const auto& [both, kind] : kinds)
    halves_[kind] = {static_cast<uint32_t>(both >> 32), static_cast<uint32_t>(both)};
  blocks_ = std::move(paired);
  return pairs > 0;
}

// The likelihood is the stationary law, times the matrices of the blocks in turn, times a column of ones. An expected
// count is an entry of a mark's matrix times the slope of the log-likelihood in that entry. The slopes are gathered by
// kind of block, and then handed down to the halves by the chain rule.
template <size_t States>
void BlockedTrace::pass(Expectation& expected) {
  using S = Small<States>;
  const MarkovHits& chain = expected.chain;
  std::vector<typename S::Square> matrices(halves_.size());
  for (size_t i = 0; i < States; ++i) {
    typename S::Vector moves;
    std::copy_n(&chain.transitions[i * States], States, moves.begin());
    matrices[0][i] = S::scaled(1 - chain.p_hit[i], moves);
    matrices[1][i] = S::scaled(chain.p_hit[i], moves);
  }
  Reals scales(halves_.size());
  for (size_t kind = 2; kind < halves_.size(); ++kind) {
    const auto [left, right] = halves_[kind];
    double total = 0;
    for (size_t i = 0; i < States; ++i)
      total += S::sum(matrices[kind][i] = S::times(matrices[left][i], matrices[right]));
    scales[kind] = 1 / total;
    for (auto& row : matrices[kind]) row = S::scaled(scales[kind], row);
    expected.log_likelihood += uses_[kind] * std::log(total);
  }

  forward_.resize(blocks_.size() * States);
  typename S::Vector before;
  std::ranges::copy(chain.stationary, before.begin());
  double scalings = 0;
  for (size_t at = 0; at < blocks_.size(); ++at) {
    std::copy_n(before.begin(), States, &forward_[at * States]);
    before = S::times(before, matrices[blocks_[at]]);
    if (S::sum(before) >= 1 / kScaleUp) continue;
    before = S::scaled(kScaleUp, before);
    ++scalings;
  }
  expected.log_likelihood += std::log(S::sum(before)) - scalings * std::log(kScaleUp);

  std::vector<typename S::Square> slopes(halves_.size());
  typename S::Vector after;
  after.fill(1);
  for (size_t at = blocks_.size(); at-- > 0;) {
    std::copy_n(&forward_[at * States], States, before.begin());
    const typename S::Vector from_here = S::times(matrices[blocks_[at]], after);
    const typename S::Vector weights = S::scaled(1 / S::dot(before, from_here), before);
    for (size_t i = 0; i < States; ++i) S::add(slopes[blocks_[at]][i], weights[i], after);
    after = S::sum(from_here) >= 1 / kScaleUp ? from_here : S::scaled(kScaleUp, from_here);
  }
  for (size_t kind = halves_.size(); kind-- > 2;) {
    const auto [left, right] = halves_[kind];
    for (size_t i = 0; i < States; ++i) {
      const typename S::Vector slope = S::scaled(scales[kind], slopes[kind][i]);
      S::add(slopes[left][i], 1, S::times(matrices[right], slope));
      for (size_t j = 0; j < States; ++j) S::add(slopes[right][j], matrices[left][i][j], slope);
    }
  }

  expected.counts.assign(States, Reals(States + 2));
  for (size_t mark = 0; mark < 2; ++mark) {
    for (size_t i = 0; i < States; ++i) {
      for (size_t j = 0; j < States; ++j) {
        const double count = matrices[mark][i][j] * slopes[mark][i][j];
        expected.counts[i][j] += count;
        expected.counts[i][States + mark] += count;
      }
    }
  }
}

Expectation BlockedTrace::expect(MarkovHits chain) {
  constexpr auto kPasses = []<size_t... Less>(std::index_sequence<Less...>) {
    return std::array{&BlockedTrace::pass<Less + 1>...};
  }
  (std::make_index_sequence<kMaxFittedStates>());
  check_for_stop();
  Expectation expected{std::move(chain)};
  (this->*kPasses.at(expected.chain.p_hit.size() - 1))(expected);
  return expected;
}

}  // namespace fecsim
