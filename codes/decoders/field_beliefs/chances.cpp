#include "codes/decoders/field_beliefs/chances.hpp"

#include <cmath>

#include "codes/graph/field_code.hpp"

namespace fecsim {
namespace {

constexpr float kLeastChanceHeard = 0x1p-100F;

// From the last bit up, each doubles the values. A NaN says nothing.
void chances_of_bits(std::span<const PerLane<float>> llrs, size_t lane, std::span<float> chances) {
  chances[0] = 1;
  for (size_t done = 1, bit = llrs.size(); bit-- > 0; done *= 2) {
    const float llr = llrs[bit][lane];
    const auto lesser = static_cast<float>(std::isnan(llr) ? 1 : chance_of_cost(std::abs(llr)));
    const float of_zero = llr < 0 ? lesser : 1;
    const float of_one = llr < 0 ? 1 : lesser;
    for (size_t value = 0; value < done; ++value) {
      chances[done + value] = chances[value] * of_one;
      chances[value] *= of_zero;
    }
  }
  for (float& chance : chances) chance = chance < kLeastChanceHeard ? 0 : chance;
}

// Copies that rule out every value between them say nothing.
void chances_of_symbol(const Beliefs& beliefs, size_t position, size_t lane, std::span<float> chances) {
  std::array<double, FieldChecks::kLargestField> room;
  const std::span<double> product = std::span(room).first(chances.size());
  std::ranges::fill(product, 1);
  for (const uint32_t place : places_heard(beliefs, position)) {
    if (place == SymbolBeliefs::kKnownToBeZero) {
      std::ranges::fill(product, 0);
      product[0] = 1;
      break;
    }
    beliefs.of_symbols->detector->weigh(beliefs.of_symbols->samples, place, lane, product);
    const double largest = std::ranges::max(product);
    if (largest < 0x1p-1000) {
      std::ranges::fill(product, 1);
      continue;
    }
    const double scale = 1 / largest;
    for (double& chance : product) chance *= scale;
  }
  for (size_t value = 0; value < chances.size(); ++value)
    chances[value] = product[value] < kLeastChanceHeard ? 0 : static_cast<float>(product[value]);
}

}  // namespace

void find_chances(const Beliefs& llrs, size_t position, size_t lane, std::span<float> chances) {
  if (llrs.of_symbols != nullptr) return chances_of_symbol(llrs, position, lane, chances);
  const size_t width = std::countr_zero(chances.size());
  chances_of_bits(llrs.subspan(position * width, width), lane, chances);
}

// Each value of a bit gets the mean of what is told of the symbols that have it. If the bit is certain, the other bits
// still weigh them. Rounding to a float hides the last digits of the logarithm, which vary between systems.
void find_extrinsic(std::span<const float> heard, std::span<const double> told, size_t lane,
                    std::span<PerLane<float>> bits) {
  constexpr double kTrace = 0x1p-60;  // of the other value's chance, so that its own tells unless it is all but 0
  for (size_t bit = 0; bit < bits.size(); ++bit) {
    const size_t mask = heard.size() >> (1 + bit);
    std::array<double, 2> weights{};
    std::array<double, 2> sums{};
    for (size_t value = 0; value < heard.size(); ++value) {
      const double weight = heard[value] + kTrace * heard[value ^ mask];
      weights[(value & mask) != 0 ? 1 : 0] += weight;
      sums[(value & mask) != 0 ? 1 : 0] += weight * told[value];
    }
    bits[bit][lane] = static_cast<float>(std::log(sums[0] * weights[1] / (sums[1] * weights[0])));
  }
}

}  // namespace fecsim
