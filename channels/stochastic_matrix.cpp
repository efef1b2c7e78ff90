#include "channels/stochastic_matrix.hpp"

#include <cmath>
#include <numeric>

namespace fecsim {
namespace {

constexpr double kRowSumSlack = 1e-9;

// Marks the states that can reach `target` and are not yet marked.
void mark_sources(const RealRows& transitions, size_t target, std::vector<bool>& marked) {
  marked[target] = true;
  for (Positions open{target}; !open.empty();) {
    const size_t to = open.back();
    open.pop_back();
    for (size_t from = 0; from < transitions.size(); ++from) {
      if (marked[from] || transitions[from][to] == 0) continue;
      marked[from] = true;
      open.push_back(from);
    }
  }
}

// Of those not `marked`, which lead to no marked one, a state that the chain always comes back to. As in Kosaraju's
// algorithm, it is the last from which a search has to start.
size_t recurrent_state(const RealRows& transitions, std::vector<bool> marked) {
  size_t last = 0;
  for (size_t state = 0; state < transitions.size(); ++state) {
    if (marked[state]) continue;
    mark_sources(transitions, state, marked);
    last = state;
  }
  return last;
}

// The stationary law is unique exactly if there is one.
size_t state_reached_from_all(const RealRows& transitions) {
  std::vector<bool> reaches(transitions.size());
  const size_t state = recurrent_state(transitions, reaches);
  mark_sources(transitions, state, reaches);
  if (std::ranges::count(reaches, false) == 0) return state;
  const size_t other = recurrent_state(transitions, reaches);
  refuse(
      "states {} and {} (counted from 0) never reach each other, so the chain has more than one stationary law; "
      "add a transition between them",
      std::min(state, other), std::max(state, other));
}

}  // namespace

RealRows stochastic_rows(const Arguments& arguments, const std::string& name) {
  RealRows rows = arguments.real_rows(name);
  for (size_t i = 0; i < rows.size(); ++i) {
    const double sum = std::accumulate(rows[i].begin(), rows[i].end(), 0.0);
    if (std::abs(sum - 1) > kRowSumSlack) {
      arguments.refuse(fmt::format("{}[{}]", name, i), "this row sums to {:.12g}; make its probabilities sum to 1",
                       sum);
    }
    for (double& p : rows[i]) p /= sum;
  }
  return rows;
}

// Grassmann, Taksar and Heyman's elimination: the chain is watched on ever fewer states. It never subtracts, and never
// reads the diagonal, where 1 - p has lost the digits of a tiny p.
Reals stationary_law(const RealRows& transitions) {
  const size_t count = transitions.size();
  const size_t kept = state_reached_from_all(transitions);
  std::vector<std::vector<long double>> moves;
  for (const Reals& row : transitions) {
    moves.emplace_back(row.begin(), row.end());
    std::swap(moves.back()[0], moves.back()[kept]);
  }
  std::swap(moves[0], moves[kept]);

  for (size_t last = count; last-- > 1;) {
    long double leaves = 0;
    for (size_t to = 0; to < last; ++to) leaves += moves[last][to];
    for (size_t from = 0; from < last; ++from) {
      if (moves[from][last] == 0) continue;
      const long double visits = moves[from][last] /= leaves;
      for (size_t to = 0; to < last; ++to) moves[from][to] += visits * moves[last][to];
    }
  }
  std::vector<long double> weights(count);
  long double total = weights[0] = 1;
  for (size_t to = 1; to < count; ++to) {
    for (size_t from = 0; from < to; ++from) weights[to] += weights[from] * moves[from][to];
    total += weights[to];
  }
  Reals law;
  for (const long double weight : weights) law.push_back(static_cast<double>(weight / total));
  std::swap(law[0], law[kept]);
  if (!std::isfinite(total)) refuse("the states' shares of the time are too far apart to compute; use fewer states");
  return law;
}

}  // namespace fecsim
