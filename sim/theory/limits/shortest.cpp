#include "sim/theory/limits/shortest.hpp"

#include <numbers>

#include "channels/awgn.hpp"
#include "codes/bounds/bracketed.hpp"
#include "codes/bounds/hamming_space.hpp"
#include "codes/bounds/size_bounds.hpp"
#include "sim/theory/exact/beyond.hpp"
#include "sim/theory/limits/finite_length.hpp"
#include "sim/theory/limits/soft_bounds.hpp"

namespace fecsim {
namespace {

using ChannelFor = std::function<std::shared_ptr<const Channel>(size_t n)>;

// A longer word never needs less distance, so each length that is needed can be taken in turn, until one suffices.
std::optional<size_t> shortest_under(Bound bound, size_t k, double target, const ChannelFor& channel_for) {
  const mpz_class size = exact_power(2, k);
  Budget budget = Budget::of_steps(1e9);
  for (size_t n = k; n <= kMaxLength;) {
    const std::shared_ptr<const Channel> channel = channel_for(n);
    if (!channel) {
      budget.spend(1e5);
      ++n;
      continue;
    }
    const NoiseLaw law = channel->law();
    if (std::holds_alternative<std::monostate>(law)) break;
    const size_t d = first_failure_near(1, n + 1, [&](size_t distance) {
      const exact::BoundedWord word{2, n, Guarantee::up_to(distance, Guarantee::Beyond::fails)};
      budget.spend(cost_of_beyond(law, word));
      return probability_beyond(law, word) > target;
    });
    const size_t needed = first_failure_near(n, kMaxLength, [&](size_t length) {
      budget.spend(static_cast<double>(d * length) / 16);
      return size_bound(bound, 2, length, d).value_or(0) < size;
    });
    if (needed == n) return n;
    n = needed;
  }
  return std::nullopt;
}

std::optional<size_t> shortest_by_converse(size_t k, double target, const ChannelFor& channel_for) {
  Budget budget = Budget::of_steps(2e9);
  Allowance allowance(2e9);
  const size_t n = first_failure_near(k, kMaxLength, [&](size_t length) {
    const std::shared_ptr<const Channel> channel = channel_for(length);
    if (!channel) throw Budget::Spent();
    const GaussianNoise* noise = channel->gives_soft_values() ? channel->gaussian() : nullptr;
    // It holds for quantised values too.
    if (noise != nullptr)
      return soft_converse({static_cast<double>(length), static_cast<double>(k) * std::numbers::ln2, noise->sigma()},
                           budget) > target;
    const NoiseLaw law = channel->law();
    const auto* hits = channel->gives_soft_values() ? nullptr : std::get_if<IndependentHits>(&law);
    if (hits == nullptr) throw Budget::Spent();
    const std::vector<ErrorBounds> bounds = FiniteLengthBounds({.n = length, .k = k}).at({hits, 1}, allowance);
    if (bounds.empty()) throw Budget::Spent();
    return bounds[0].converse > target;
  });
  return n <= kMaxLength ? std::optional(n) : std::nullopt;
}

template <class Work>
std::optional<size_t> unless_spent(const Work& work) {
  try {
    return work();
  } catch (const Budget::Spent&) {
    return std::nullopt;
  }
}

}  // namespace

ShortestLengths shortest_lengths(size_t k, double target, const ChannelFor& channel_for) {
  if (target >= 1) return {};
  return {unless_spent([&] { return shortest_by_converse(k, target, channel_for); }),
          unless_spent([&] { return shortest_under(Bound::hamming, k, target, channel_for); }),
          unless_spent([&] { return shortest_under(Bound::gilbert, k, target, channel_for); })};
}

}  // namespace fecsim
