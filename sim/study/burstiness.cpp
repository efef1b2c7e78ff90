#include "sim/study/burstiness.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "channels/markov_counts.hpp"

namespace fecsim {
namespace {

using CountsBySize = std::map<size_t, double>;

double sum_of_shares(const Reals& shares) { return std::reduce(shares.begin(), shares.end()); }

// From the probability of each state before a mark, to that of this mark and of each state after it.
void pass_mark(const MarkovHits& chain, bool hit, const Reals& before, Reals& after) {
  const size_t states = before.size();
  after.assign(states, 0);
  for (size_t i = 0; i < states; ++i) {
    if (before[i] < 1e-250) continue;  // subnormal numbers are slow
    const double weight = before[i] * (hit ? chain.p_hit[i] : 1 - chain.p_hit[i]);
    for (size_t j = 0; j < states; ++j) after[j] += weight * chain.transitions[i * states + j];
  }
}

// The probability that a run starts at a given mark, and of each state after that mark.
Reals start_of_run(const MarkovHits& chain, bool hit) {
  Reals before, after;
  pass_mark(chain, !hit, chain.stationary, before);
  pass_mark(chain, hit, before, after);
  return after;
}

// Its sizes grow by about an eighth, and end with the largest and one more.
SizeTail tail_of(const CountsBySize& counts) {
  SizeTail tail;
  for (const auto& entry : counts) tail.count += entry.second;
  const size_t largest = counts.rbegin()->first;
  for (size_t size = 1; size < largest; size += 1 + size / 8) tail.sizes.push_back(size);
  tail.sizes.insert(tail.sizes.end(), {largest, largest + 1});
  double reaching = tail.count;
  auto next = counts.begin();
  for (const size_t size : tail.sizes) {
    for (; next != counts.end() && next->first < size; ++next) reaching -= next->second;
    tail.trace.push_back(reaching / tail.count);
  }
  return tail;
}

SizeTail tail_of_runs(std::string_view marks, const MarkovHits& chain, bool hit) {
  CountsBySize counts;
  for (size_t from = 0, to = 0; from < marks.size(); from = to + 1) {
    for (to = from; to < marks.size() && (marks[to] != '0') == hit;) ++to;
    if (to > from) ++counts[to - from];
  }
  SizeTail tail = tail_of(counts);
  Reals now = start_of_run(chain, hit);
  Reals next;
  const double starts = sum_of_shares(now);
  size_t length = 1;
  for (const size_t size : tail.sizes) {
    for (; length < size; ++length) {
      pass_mark(chain, hit, now, next);
      now.swap(next);
    }
    tail.model.push_back(sum_of_shares(now) / starts);
  }
  return tail;
}

SizeTail tail_of_blocks(std::string_view marks, const MarkovHits& chain, size_t length) {
  CountsBySize counts;
  for (size_t at = 0; at + length <= marks.size(); at += length)
    ++counts[length - std::ranges::count(marks.substr(at, length), '0')];
  SizeTail tail = tail_of(counts);
  const MarkovCounts law(chain, {.n = length});
  for (const size_t size : tail.sizes) {
    long double share = 0;
    for (size_t hits = size; hits <= length; ++hits) share += law.probability(hits);
    tail.model.push_back(static_cast<double>(share));
  }
  return tail;
}

// A long trace shows faults too small to matter, so the odds must also be wrong by half.
class WorstMisfit {
 public:
  // `describe(size)` completes "120 ...".
  void look_at(const SizeTail& tail, const auto& describe) {
    for (size_t i = 0; i < tail.sizes.size(); ++i) {
      const double seen = tail.trace[i];
      const double due = std::clamp(tail.model[i], 1e-250, 1 - 1e-15);
      const double odds = seen * (1 - due) / (due * (1 - seen));
      const auto term = [](double p, double q) { return p > 0 ? p * std::log(p / q) : 0; };
      const double deviance = 2 * tail.count * (term(seen, due) + term(1 - seen, 1 - due));
      if (deviance <= deviance_ || (1 / 1.5 < odds && odds < 1.5)) continue;
      deviance_ = deviance;
      const double expected = due * tail.count;
      text = fmt::format("{:.0f} of {:.0f} {}, where the model expects {}", seen * tail.count, tail.count,
                         describe(tail.sizes[i]),
                         fmt::format(fmt::runtime(expected < 10 ? "{:.2g}" : "{:.0f}"), expected));
    }
  }

  std::optional<std::string> text;

 private:
  double deviance_ = 25;  // five standard deviations
};

}  // namespace

Burstiness burstiness_of(std::string_view marks, const MarkovHits& chain) {
  Burstiness found{tail_of_runs(marks, chain, true), tail_of_runs(marks, chain, false), {}, {}};
  const auto size = static_cast<double>(marks.size());
  const auto clean = static_cast<double>(std::ranges::count(marks, '0'));
  const double mean = std::inner_product(chain.stationary.begin(), chain.stationary.end(), chain.p_hit.begin(), 0.0);
  const double starts = sum_of_shares(start_of_run(chain, true));
  found.figures = {{"share hit", 1 - clean / size, mean},
                   {"mean burst", (size - clean) / found.bursts.count, mean / starts},
                   {"mean gap", clean / found.gaps.count, (1 - mean) / starts}};
  WorstMisfit worst;
  worst.look_at(found.bursts, [](size_t length) { return fmt::format("bursts are {} or longer", length); });
  worst.look_at(found.gaps, [](size_t length) { return fmt::format("gaps are {} or longer", length); });
  for (const size_t length : {16, 256}) {
    if (marks.size() < 10 * length) continue;
    const SizeTail blocks = tail_of_blocks(marks, chain, length);
    worst.look_at(blocks, [&](size_t hits) { return fmt::format("blocks of {} have {} or more hits", length, hits); });
    // A code is designed for the worst blocks: here, the worst hundredth of those that are hit, or the worst ten.
    const double worst_share = std::max(blocks.trace[0] / 100, 10 / blocks.count);
    size_t i = 0;
    while (i + 1 < blocks.sizes.size() && blocks.trace[i + 1] >= worst_share) ++i;
    found.figures.push_back(
        {fmt::format("blocks of {} with {} or more hits", length, blocks.sizes[i]), blocks.trace[i], blocks.model[i]});
  }
  found.misfit = worst.text;
  return found;
}

}  // namespace fecsim
