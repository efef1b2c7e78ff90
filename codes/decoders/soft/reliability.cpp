#include "codes/decoders/soft/reliability.hpp"

#include <cmath>

#include "codes/simd/rows.hpp"

namespace fecsim {

std::vector<float> reliabilities(const Received& received, size_t width) {
  std::vector<float> sizes(received.symbols.size() * width, 1);
  for (const size_t i : received.erasures) std::ranges::fill(std::span(sizes).subspan(i * width, width), 0.0F);
  for (size_t bit = 0; bit < received.soft.size(); ++bit) sizes[bit] = std::abs(received.soft[bit]);
  return sizes;
}

SoftValues reliabilities(const Batch& words, Scratch& scratch) {
  const SoftValues sizes = scratch.array<PerLane<float>>(words.bits.size());
  for (size_t bit = 0; bit < sizes.size(); ++bit) {
    if (!words.soft.empty()) {
      for (size_t slot = 0; slot < kLanes; ++slot) sizes[bit].slots[slot] = std::abs(words.soft[bit].slots[slot]);
      continue;
    }
    sizes[bit].slots.fill(1);
    if (!words.erased.empty())
      words.erased[bit / words.width].for_each_lane([&](size_t lane) { sizes[bit][lane] = 0; });
  }
  return sizes;
}

Positions least_first(std::span<const float> sizes) {
  Positions order = complement({}, sizes.size());
  std::sort(order.begin(), order.end(),
            [&](size_t a, size_t b) { return std::pair(sizes[a], a) < std::pair(sizes[b], b); });
  return order;
}

void mark_least(SoftValues sizes, Rows marks) {
  PerLane<uint32_t> index;
  take_least(sizes, index);
  for (size_t lane = 0; lane < kLanes; ++lane) marks[index[lane]].set(lane, true);
}

NearestInLanes::NearestInLanes(const Batch& words, Scratch& scratch)
    : received_(words.bits), sizes_(reliabilities(words, scratch)), nearest_(scratch.copy_of(words.bits)) {
  least_.slots.fill(std::numeric_limits<float>::infinity());
}

void NearestInLanes::offer(ConstRows codewords, const Row& lanes) {
  const Row nearer = lower_discrepancy(codewords, received_, sizes_, lanes, least_);
  copy_lanes(nearer, codewords, nearest_);
  found_ |= nearer;
}

Row NearestInLanes::deliver() const {
  std::ranges::copy(nearest_, received_.begin());
  return ~found_;
}

}  // namespace fecsim
