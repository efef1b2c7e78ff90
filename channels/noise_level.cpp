#include "channels/noise_level.hpp"

#include <cmath>

#include "channels/awgn.hpp"
#include "channels/modulation/modulated.hpp"
#include "channels/units.hpp"
#include "codes/core/coupled.hpp"

namespace fecsim {
namespace {

std::optional<double> esn0_of_a_symbol(const Channel& channel) {
  const auto of_axes = [&](double sigma) { return static_cast<double>(channel.bits_per_symbol()) / 2 / sigma / sigma; };
  if (const GaussianNoise* noise = channel.gaussian()) return of_axes(noise->sigma());
  if (const auto* noise = dynamic_cast<const NoiseAfterFilter*>(&channel)) return of_axes(noise->sigma());
  return channel.signal() != nullptr ? std::optional(channel.signal()->esn0) : std::nullopt;
}

}  // namespace

NoiseLevel noise_level_of(const Channel& channel, const Link& link) {
  NoiseLevel level;
  if (const std::optional<double> esn0 = esn0_of_a_symbol(channel)) {
    level.sigma = std::sqrt(0.5 / *esn0);
    level.esn0_db = 10 * std::log10(*esn0);
    const Shape& shape = link.shape;
    const double message_bits = shape.log2_size() * static_cast<double>(shape.words_per_trial);
    const double symbols =
        static_cast<double>(counted_length(shape) * shape.width()) / static_cast<double>(channel.bits_per_symbol());
    if (message_bits > 0 && shape.transmissions.most <= 1)
      level.ebn0_db = 10 * std::log10(*esn0 * symbols / message_bits);
  }
  const NoiseLaw law = without_units(channel.law());
  if (const auto* hits = std::get_if<IndependentHits>(&law)) {
    level.p_error = hits->p_error;
    level.p_erasure = hits->p_erasure;
  } else if (const auto* chain = std::get_if<MarkovHits>(&law)) {
    level.p_error = chain->erases ? 0 : mean_hits(*chain);
    level.p_erasure = chain->erases ? mean_hits(*chain) : 0;
  }
  return level;
}

const NoiseLevel*& NoiseInForce::innermost() {
  static thread_local const NoiseLevel* level = nullptr;
  return level;
}

}  // namespace fecsim
