#include "sim/study/baum_welch.hpp"

#include <cmath>
#include <numeric>
#include <random>
#include <span>

#include "channels/stochastic_matrix.hpp"
#include "codes/core/error.hpp"

namespace fecsim {
namespace {

// From weights laid out as an Expectation's counts. None is below `least`, as Baum-Welch could never raise a zero.
MarkovHits chain_of(const RealRows& weights, double least = 1e-12) {
  const size_t states = weights.size();
  MarkovHits chain;
  RealRows transitions;
  for (Reals row : weights) {
    const double floor = least * std::max(row[states] + row[states + 1], least);
    for (double& weight : row) weight = std::max(weight, floor);
    chain.p_hit.push_back(row[states + 1] / (row[states] + row[states + 1]));
    row.resize(states);
    const double moves = std::reduce(row.begin(), row.end());
    for (double& weight : row) chain.transitions.push_back(weight /= moves);
    transitions.push_back(std::move(row));
  }
  chain.stationary = stationary_law(transitions);
  return chain;
}

// The new state lasts `stay` marks on average, and takes about that `share` of the time.
MarkovHits with_state(const MarkovHits& chain, double p_hit, double stay, double share) {
  const size_t states = chain.p_hit.size();
  RealRows weights(states + 1);
  for (size_t i = 0; i < states; ++i) {
    for (size_t j = 0; j < states; ++j) weights[i].push_back(chain.transitions[i * states + j]);
    weights[i].insert(weights[i].end(), {share / stay, 1 - chain.p_hit[i], chain.p_hit[i]});
    weights[states].push_back(chain.stationary[i] / stay);
  }
  weights[states].insert(weights[states].end(), {1 - 1 / stay, 1 - p_hit, p_hit});
  return chain_of(weights);
}

// Varadhan and Roland's SQUAREM: where three rounds of counts are heading. In square roots none can turn negative.
// Also returns the stride, which is 1 for the last of the three.
std::pair<RealRows, double> extrapolated(const std::array<const RealRows*, 3>& rounds, double longest) {
  RealRows counts = *rounds[0];
  const auto for_each_count = [&](const auto& visit) {
    for (size_t i = 0; i < counts.size(); ++i) {
      for (size_t j = 0; j < counts[i].size(); ++j) {
        const auto root = [&](size_t round) { return std::sqrt((*rounds[round])[i][j]); };
        visit(counts[i][j], root(0), root(1) - root(0), root(2) - 2 * root(1) + root(0));
      }
    }
  };
  double steps = 0;
  double bends = 0;
  for_each_count([&](double&, double, double step, double bend) {
    steps += step * step;
    bends += bend * bend;
  });
  const double stride = bends > 0 ? std::clamp(std::sqrt(steps / bends), 1.0, longest) : 1;
  for_each_count([&](double& count, double start, double step, double bend) {
    const double root = start + stride * (2 * step + stride * bend);
    count = root * root;
  });
  return {std::move(counts), stride};
}

// Baum-Welch, in rounds of three passes. Returns the last round's gain in log-likelihood.
double climb(BlockedTrace& trace, Expectation& best, size_t rounds) {
  constexpr double kNoGain = 1e-5;
  double gain = INFINITY;
  for (double longest = 4; rounds > 0 && gain > kNoGain; --rounds) {
    const Expectation first = trace.expect(chain_of(best.counts));
    Expectation second = trace.expect(chain_of(first.counts));
    const auto [counts, stride] = extrapolated({&best.counts, &first.counts, &second.counts}, longest);
    Expectation leap = trace.expect(chain_of(counts));
    const bool has_paid = leap.log_likelihood >= second.log_likelihood;
    longest = has_paid ? std::max(longest, 4 * stride) : std::max(2.0, stride / 4);
    Expectation& next = has_paid ? leap : second;
    gain = next.log_likelihood - best.log_likelihood;
    if (gain > 0) best = std::move(next);
  }
  return gain;
}

// The likeliest few, after each has climbed.
std::vector<MarkovHits> screened(BlockedTrace& trace, const std::vector<MarkovHits>& starts, size_t rounds,
                                 size_t kept) {
  std::vector<Expectation> reached;
  reached.reserve(starts.size());
  for (const MarkovHits& start : starts) climb(trace, reached.emplace_back(trace.expect(start)), rounds);
  std::ranges::stable_sort(reached, std::greater(), &Expectation::log_likelihood);
  std::vector<MarkovHits> chains(kept);
  for (size_t i = 0; i < kept; ++i) chains[i] = std::move(reached[i].chain);
  return chains;
}

// Half are wholly random, and half add a random state to the best chain with one fewer.
std::vector<MarkovHits> random_starts(const MarkovHits& smaller, double mean, double marks) {
  constexpr size_t kStarts = 24;
  std::mt19937_64 random(smaller.p_hit.size());
  const auto uniform = [&] { return static_cast<double>(random() >> 11) * 0x1p-53; };
  const double mean_logit = std::log(mean / (1 - mean));
  const auto grown = [&](const MarkovHits& chain) {
    const double logit = std::lerp(std::min(mean_logit, 0.0) - 4, std::max(mean_logit, 0.0) + 4, uniform());
    const double p_hit = 1 / (1 + std::exp(-logit));
    const double stay = 1.2 * std::pow(std::max(marks / 20, 2.0), std::pow(uniform(), 1.5));
    return with_state(chain, p_hit, stay, std::min(mean / p_hit, (1 - mean) / (1 - p_hit)) / 2);
  };
  std::vector<MarkovHits> starts;
  starts.reserve(kStarts);
  while (starts.size() < kStarts) {
    MarkovHits chain = starts.size() % 2 == 0 ? smaller : chain_of({{1, 1 - mean / 2, mean / 2}});
    while (chain.p_hit.size() <= smaller.p_hit.size()) chain = grown(chain);
    starts.push_back(std::move(chain));
  }
  return starts;
}

// Stretches from all over the trace, on which a pass is quick.
std::string part_of(std::string_view marks, size_t steps) {
  constexpr size_t kStretches = 16;
  constexpr size_t kSteps = 16'000;
  if (steps < 2 * kSteps) return std::string(marks);
  std::string part;
  const size_t stride = marks.size() / kStretches;
  for (size_t i = 0; i < kStretches; ++i) part += marks.substr(i * stride, stride * kSteps / steps);
  return part;
}

// The rounds that take a current core about so long.
size_t rounds_within(double seconds, const BlockedTrace& trace, size_t states) {
  const double nanoseconds = 4.0 * static_cast<double>(trace.steps() * (4 + states * states));
  return static_cast<size_t>(std::clamp(1e9 * seconds / nanoseconds, 1.0, 1000.0));
}

// Counts become probabilities of six digits, of which the largest takes what the others leave.
void round_to_law(std::span<double> counts, double negligible) {
  const double total = std::reduce(counts.begin(), counts.end());
  double& largest = *std::ranges::max_element(counts);
  largest = 0;
  for (double& count : counts) count = count <= negligible ? 0 : std::stod(fmt::format("{:.6g}", count / total));
  largest = 1 - std::reduce(counts.begin(), counts.end());
}

// With the states in order of their hits, and with probability 0 for what the trace never needs.
Expectation tidied(BlockedTrace& trace, const Expectation& fitted) {
  const MarkovHits& chain = fitted.chain;
  const size_t states = chain.p_hit.size();
  Positions order(states);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t state) { return chain.p_hit[state]; });
  const auto rounded = [&](double negligible) {
    RealRows rows;
    for (const size_t from : order) {
      Reals& row = rows.emplace_back();
      for (const size_t to : order) row.push_back(chain.transitions[from * states + to]);
      row.insert(row.end(), {1 - chain.p_hit[from], chain.p_hit[from]});
      const double visits = fitted.counts[from][states] + fitted.counts[from][states + 1];
      round_to_law(std::span(row).first(states), negligible / std::max(visits, 1.0));
      round_to_law(std::span(row).last(2), negligible / std::max(visits, 1.0));
    }
    return trace.expect(chain_of(rows, 0));
  };
  try {
    if (Expectation plain = rounded(0.01); plain.log_likelihood > fitted.log_likelihood - 0.1) return plain;
  } catch (const InputError&) {
    // The zeros have cut the chain in two.
  }
  return rounded(0);
}

}  // namespace

FittedChains fit_chains(std::string_view marks, size_t states) {
  const auto size = static_cast<double>(marks.size());
  const double mean = 1 - static_cast<double>(std::ranges::count(marks, '0')) / size;
  BlockedTrace whole(marks);
  BlockedTrace part(part_of(marks, whole.steps()));
  FittedChains fitted{{whole.expect(chain_of({{1, 1 - mean, mean}}))}};
  for (size_t count = 2; count <= states; ++count) {
    const MarkovHits& smaller = fitted.by_states.back().chain;
    const std::vector<MarkovHits> finalists = screened(part, random_starts(smaller, mean, size), 5, 5);
    std::vector<MarkovHits> starts = screened(part, finalists, 40, count < 5 ? 2 : 1);
    // The part may have missed a rare outage, or a rare calm.
    starts.push_back(with_state(smaller, 0.9, 100, 100 / (100 + size)));
    starts.push_back(with_state(smaller, mean / 100, 100 / mean, 100 / (100 + mean * size)));
    const size_t trial_rounds = std::min<size_t>(rounds_within(0.05, whole, count), 40);
    Expectation best = whole.expect(screened(whole, starts, trial_rounds, 1)[0]);
    fitted.has_converged = climb(whole, best, rounds_within(count == states ? 4 : 0.3, whole, count)) < 0.05;
    fitted.by_states.push_back(count == states ? tidied(whole, best) : std::move(best));
  }
  return fitted;
}

}  // namespace fecsim
