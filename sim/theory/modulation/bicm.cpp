#include "sim/theory/modulation/bicm.hpp"

#include <numbers>
#include <numeric>
#include <unordered_map>

#include "codes/bounds/bracketed.hpp"
#include "sim/theory/modulation/fades.hpp"

namespace fecsim {
namespace {

// The receiver's doubt about each bit, summed over a lattice of received values. Only those near a point matter.
std::array<double, 8> lost_bits_of(const Constellation& constellation, double esn0) {
  constexpr double kReach = 8.5;  // in standard deviations
  const bool is_planar = constellation.dimensions() == 2;
  const double step = is_planar ? 0.4 : 0.125;
  const double scale = std::sqrt(2 * esn0) / step;
  const double cell = std::pow(step / std::sqrt(2 * std::numbers::pi), is_planar ? 2 : 1);
  const size_t bits = constellation.bits_of_a_copy();
  const auto reach = static_cast<int64_t>(kReach / step);
  std::unordered_map<int64_t, std::array<std::array<double, 2>, 8>> chances;  // by node, bit and value
  for (size_t label = 0; label < constellation.points.size(); ++label) {
    const std::complex<double> point = constellation.points[label] * scale;
    const int64_t x0 = std::llround(point.real());
    const int64_t y0 = std::llround(point.imag());
    for (int64_t x = x0 - reach; x <= x0 + reach; ++x) {
      for (int64_t y = is_planar ? y0 - reach : 0; y <= (is_planar ? y0 + reach : 0); ++y) {
        const double square =
            std::norm(std::complex<double>(static_cast<double>(x), static_cast<double>(y)) - point) * step * step;
        if (square > kReach * kReach) continue;
        const double chance = cell * std::exp(-square / 2);
        auto& node = chances[x * (int64_t{1} << 31) + y];
        for (size_t bit = 0; bit < bits; ++bit) node[bit][label >> (bits - 1 - bit) & 1] += chance;
      }
    }
  }
  std::array<double, 8> lost{};
  for (const auto& [place, node] : chances) {
    for (size_t bit = 0; bit < bits; ++bit) {
      const auto [zero, one] = node[bit];
      lost[bit] += zero > 0 && one > 0 ? zero * std::log1p(one / zero) + one * std::log1p(zero / one) : 0;
    }
  }
  for (double& sum : lost)
    sum = std::min(1.0, sum / std::numbers::ln2 / static_cast<double>(constellation.points.size()));
  return lost;
}

// The law of a sum, as far as `cells`.
std::vector<double> convolved(const std::vector<double>& a, const std::vector<double>& b, size_t cells) {
  std::vector<double> sum(std::min(cells, a.size() + b.size() - 1));
  for (size_t i = 0; i < std::min(a.size(), sum.size()); ++i) {
    for (size_t j = 0, end = std::min(b.size(), sum.size() - i); j < end; ++j) sum[i + j] += a[i] * b[j];
  }
  return sum;
}

}  // namespace

Bicm::ByBit Bicm::lost_by_bit(double esn0) {
  if (const auto found = lost_.find(esn0); found != lost_.end()) return found->second;
  if (!lost_.empty() && lost_.rbegin()->second == ByBit{} && esn0 > lost_.rbegin()->first) return {};
  const double cost =
      (constellation_.dimensions() == 2 ? 7e4 : 1e4) * static_cast<double>(constellation_.points.size());
  is_spent_ = is_spent_ || !allowance_.spend(cost);
  return is_spent_ ? ByBit{} : lost_[esn0] = lost_bits_of(constellation_, esn0);
}

double Bicm::lost_at(double esn0, size_t bits) {
  constexpr double kLinearBelow = 1e-7;
  if (esn0 < kLinearBelow) return 1 - (1 - lost_at(kLinearBelow, bits)) * esn0 / kLinearBelow;
  const ByBit lost = lost_by_bit(esn0);
  const size_t symbol = constellation_.bits();
  double sum = 0;
  for (size_t place = 0; place < symbol; ++place) {
    const size_t uses = (bits + symbol - 1 - place) / symbol;
    sum += lost[place / constellation_.copies] * static_cast<double>(uses);
  }
  return std::min(1.0, sum / static_cast<double>(bits));
}

std::optional<Capacity> Bicm::capacity(const Signal& signal, size_t bits) {
  const std::vector<FadeNode> nodes =
      signal.fading ? fade_nodes(signal.fading->k_factor, signal.esn0) : std::vector<FadeNode>{{signal.esn0, 1}};
  Capacity mean;
  for (const auto& [esn0, weight] : nodes) {
    const double lost = lost_at(esn0, bits);
    mean.lost_bits += weight * lost;
    mean.bits += weight * (1 - lost);
  }
  return is_spent_ ? std::nullopt : std::optional(mean);
}

// By bisection on a lattice, and then a straight line between logarithms.
double Bicm::esn0_for(double capacity) {
  constexpr double kStep = 1.0 / 16;
  const auto excess = [&](int i) {
    const double lost = std::max(lost_at(std::exp(i * kStep), constellation_.bits()), 1e-30);
    return std::log((1 - lost) / lost * (1 - capacity) / capacity);
  };
  constexpr int kLowest = -400;
  const int low = kLowest - 1 + static_cast<int>(first_failure(1, 899, [&](int i) { return excess(kLowest + i) < 0; }));
  return std::exp((low + excess(low) / (excess(low) - excess(low + 1))) * kStep);
}

// Of its capacity, rounded to the nearest cell.
std::vector<double> Bicm::law_of_block(const Signal& signal, double cells_in_all) {
  std::vector<double> law;
  for (double below = 0; below < 1;) {
    const double edge = (static_cast<double>(law.size()) + 0.5) / cells_in_all;
    const double next = edge < 1 ? chance_of_fade(signal.fading->k_factor, esn0_for(edge) / signal.esn0) : 1;
    law.push_back(next - std::exchange(below, next));
  }
  return law;
}

// A sum that rounds to the rate counts as enough. Otherwise one full block and one lost would make a floor.
std::optional<double> Bicm::outage(const Signal& signal, size_t bits, double rate) {
  const size_t block = std::min(bits, signal.fading->block * constellation_.bits());
  if (rate >= 1) return 1;
  if (block == bits) {
    const double least = esn0_for(rate);
    return is_spent_ ? std::nullopt : std::optional(chance_of_fade(signal.fading->k_factor, least / signal.esn0));
  }
  const double blocks = static_cast<double>(bits) / static_cast<double>(block);
  const double cells_a_block = std::floor(4096 / std::max(1.0, blocks * rate));
  const auto cells = static_cast<size_t>(std::ceil(cells_a_block * blocks * rate - 1e-6));
  if (!allowance_.spend(1e7 * std::log2(blocks))) return std::nullopt;
  std::vector<double> sum =
      law_of_block(signal, cells_a_block * static_cast<double>(bits % block) / static_cast<double>(block));
  std::vector<double> power = law_of_block(signal, cells_a_block);
  for (size_t left = bits / block; left > 0; left /= 2) {
    if (left % 2 == 1) sum = convolved(sum, power, cells);
    if (left > 1) power = convolved(power, power, cells);
  }
  return is_spent_ ? std::nullopt : std::optional(std::min(1.0, std::accumulate(sum.begin(), sum.end(), 0.0)));
}

}  // namespace fecsim
