#include "channels/llrs.hpp"

#include <cmath>

#include "codes/simd/llrs.hpp"

namespace fecsim {

// Rounding to a float hides the last digits of the logarithm, which vary between systems.
float llr_of(long double after_zero, long double after_one) {
  constexpr long double kCertain = kCertainLlr;
  if (after_zero == after_one) return 0;
  return static_cast<float>(std::clamp(std::log(after_zero) - std::log(after_one), -kCertain, kCertain));
}

Likelihoods symmetric_likelihoods(double p_error, double p_erasure) {
  const float llr = llr_of(std::max(0.0L, 1.0L - p_error - p_erasure), p_error);
  return {.of_zero = llr, .of_one = -llr};
}

std::optional<Likelihoods> likelihoods_of(const NoiseLaw& law, const Shape& shape) {
  if (!std::has_single_bit(shape.q)) return std::nullopt;
  const auto symbols = static_cast<double>(shape.trial_length());
  const double bits_of_wrong_symbol = static_cast<double>(shape.q) / static_cast<double>(2 * (shape.q - 1));
  const auto by_mean = [](double p_hit, bool erases) { return symmetric_likelihoods(erases ? 0 : p_hit, 0); };
  if (const auto* hits = std::get_if<IndependentHits>(&law))
    return symmetric_likelihoods(hits->p_error * (hits->on_bits ? 1 : bits_of_wrong_symbol), hits->p_erasure);
  if (const auto* hits = std::get_if<FixedHits>(&law)) {
    return symmetric_likelihoods(static_cast<double>(hits->errors) / symbols * bits_of_wrong_symbol,
                                 static_cast<double>(hits->erasures) / symbols);
  }
  if (const auto* hits = std::get_if<BurstHits>(&law))
    return by_mean(hits->p_hit * static_cast<double>(hits->length) / symbols / static_cast<double>(shape.width()),
                   hits->erases);
  if (const auto* hits = std::get_if<MarkovHits>(&law)) return by_mean(mean_hits(*hits), hits->erases);
  return std::nullopt;
}

void clip_llrs(std::span<PerLane<float>> llrs) {
  constexpr float kSure = 100;
  for (PerLane<float>& bit : llrs) {
    for (float& llr : bit.slots) llr = std::min(std::max(llr, -kSure), kSure);
  }
}

void make_llrs(const Likelihoods& likelihoods, const Batch& words) {
  if (likelihoods.per_unit == 1) return;
  if (likelihoods.per_unit != 0) return scale_values(likelihoods.per_unit, words.soft);
  for (size_t i = 0; i < words.soft.size(); ++i) {
    if (likelihoods.of_cell.empty()) {
      bits_to_values(words.bits[i], words.erased.empty() ? Row{} : words.erased[i / words.width],
                     {likelihoods.of_zero, likelihoods.of_one, likelihoods.of_erasure}, words.soft[i]);
      continue;
    }
    for (float& value : words.soft[i].slots)
      value = std::copysign(likelihoods.of_cell.at(static_cast<size_t>(std::abs(value)) / 2), value);
  }
}

}  // namespace fecsim
