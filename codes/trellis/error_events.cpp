#include "codes/trellis/error_events.hpp"

#include <cmath>
#include <utility>

namespace fecsim {

ErrorEvents::ErrorEvents(ShiftRegister encoder, Puncturing puncturing)
    : encoder_(std::move(encoder)), puncturing_(std::move(puncturing)) {
  find_free_distance();
  order_silent_branches();
}

ErrorEvents::Branch ErrorEvents::branch(size_t node, size_t newest) const {
  const size_t memory = encoder_.memory();
  const size_t step = node >> memory;
  const size_t contents = newest << memory | (node & (encoder_.states() - 1));
  const uint32_t bits = encoder_.bits_of(contents);
  return {.to = contents < 2 ? 0 : (step + 1 == period() ? 0 : step + 1) << memory | contents / 2,
          .weight = static_cast<size_t>(std::popcount(bits & puncturing_[step])),
          .is_one = (bits >> encoder_.message_stream() & 1) != 0};
}

// Dijkstra's search, with a list of nodes for each weight.
void ErrorEvents::find_free_distance() {
  std::vector<Positions> reached((encoder_.memory() + 2) * encoder_.outputs() + 1);
  std::vector<bool> is_done(nodes());
  const auto follow = [&](const Branch& next) { reached[free_distance_ + next.weight].push_back(next.to); };
  for (size_t node = 0; node < nodes(); node += encoder_.states()) follow(branch(node, 1));
  while (true) {
    while (reached[free_distance_].empty()) ++free_distance_;
    const size_t node = reached[free_distance_].back();
    reached[free_distance_].pop_back();
    if (node == 0) return;
    for (size_t newest = 0; newest < 2 && !is_done[node]; ++newest) follow(branch(node, newest));
    is_done[node] = true;
  }
}

// What Kahn's ordering leaves over lies on or after a silent cycle. If that is of zeros, so is all that follows it.
void ErrorEvents::order_silent_branches() {
  const auto for_each_silent = [&](size_t node, const auto& visit) {
    for (size_t newest = 0; newest < 2 && !is_zero(node); ++newest) {
      if (const Branch next = branch(node, newest); next.weight == 0 && next.to != 0) visit(next);
    }
  };
  std::vector<uint8_t> waiting(nodes());
  for (size_t node = 0; node < nodes(); ++node) for_each_silent(node, [&](const Branch& next) { ++waiting[next.to]; });
  Positions order;
  for (size_t node = 0; node < nodes(); ++node) {
    if (waiting[node] == 0) order.push_back(node);
  }
  for (size_t i = 0; i < order.size(); ++i) {
    for_each_silent(order[i], [&](const Branch& next) {
      if (--waiting[next.to] == 0) order.push_back(next.to);
    });
  }
  for (size_t node = 0; node < nodes(); ++node) {
    if (waiting[node] != 0) for_each_silent(node, [&](const Branch& next) { is_catastrophic_ |= next.is_one; });
  }
  if (order.size() == nodes()) order_ = std::move(order);
}

std::vector<PathSum> ErrorEvents::spectrum(size_t last) const {
  if (!order_) return {};
  std::vector<std::vector<PathSum>> by_weight(encoder_.outputs() + 1, std::vector<PathSum>(nodes()));
  std::vector<PathSum> events;
  const auto follow = [&](const PathSum& sum, const Branch& next) {
    by_weight[(events.size() + next.weight) % by_weight.size()][next.to].add(sum, next.is_one);
  };
  for (size_t node = 0; node < nodes(); node += encoder_.states()) follow({.paths = 1}, branch(node, 1));
  while (events.size() <= last) {
    std::vector<PathSum>& sums = by_weight[events.size() % by_weight.size()];
    for (const size_t node : *order_) {
      for (size_t newest = 0; newest < 2 && !is_zero(node); ++newest) follow(sums[node], branch(node, newest));
    }
    events.push_back(sums[0]);
    std::ranges::fill(sums, PathSum{});
  }
  return events;
}

// A path leaves a zero state only by a 1.
std::vector<PathSum> ErrorEvents::advance(const std::vector<PathSum>& sums, double d) const {
  std::vector<double> powers{1};
  while (powers.size() <= encoder_.outputs()) powers.push_back(powers.back() * d);
  std::vector<PathSum> after(nodes());
  for (size_t node = 0; node < nodes(); ++node) {
    for (size_t newest = is_zero(node) ? 1 : 0; newest < 2; ++newest) {
      const Branch next = branch(node, newest);
      after[next.to].add(sums[node], next.is_one, powers[next.weight]);
    }
  }
  return after;
}

std::optional<ErrorEvents::Transfer> ErrorEvents::transfer(double d, double most) const {
  constexpr size_t kMostWork = size_t{1} << 24;
  constexpr double kNegligible = 1e-9;
  Transfer all;
  std::vector<PathSum> sums(nodes());
  for (size_t node = 0; node < nodes(); node += encoder_.states()) sums[node].paths = 1;
  for (size_t work = 0; work < kMostWork && all.closed.paths <= most && std::isfinite(all.open.ones);
       work += nodes() + 1024) {
    sums = advance(sums, d);
    all.closed.add(std::exchange(sums[0], {}), false);
    PathSum under_way;
    for (const PathSum& sum : sums) under_way.add(sum, false);
    all.open.add(under_way, false);
    if (under_way.paths + under_way.ones <= kNegligible * all.closed.paths) return all;
  }
  return std::nullopt;
}

// Once the sum is below one path from any start, further steps of whole periods only shrink it.
double ErrorEvents::avoiding_zero(double d, size_t steps) const {
  std::vector<PathSum> sums(nodes());
  for (size_t node = 1; node < encoder_.states(); ++node) sums[node].paths = 1;
  double all = 0;
  for (size_t step = 1; step <= steps; ++step) {
    sums = advance(sums, d);
    sums[0] = {};
    all = 0;
    for (const PathSum& sum : sums) all += sum.paths;
    if (step >= 256 && step % period() == 0 && all < 1) return std::pow(all, steps / step);
  }
  return all;
}

}  // namespace fecsim
