#include "sim/methods/two_stage/hit_uses.hpp"

#include <cmath>
#include <numbers>

#include "channels/awgn.hpp"
#include "channels/modulation/modulated.hpp"
#include "channels/symbol_hits.hpp"
#include "channels/units.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/llrs.hpp"
#include "codes/simd/rows.hpp"
#include "sim/theory/modulation/fades.hpp"

namespace fecsim {
namespace {

// A hit is an error or an erasure.
class GivenHits : public Channel {
 public:
  GivenHits(const IndependentHits& law, size_t q, size_t uses, PlaceHits place)
      : law_(law), q_(law.on_bits ? 2 : q), uses_(uses), place_(std::move(place)) {}

  void transmit(const Batch& words, RandomStream& random) const override {
    Scratch scratch;
    const Rows hits = scratch.zero_rows(uses_);
    place_(hits, random);
    if (law_.p_erasure == 0) return change_symbols(hits, q_, words, random);
    const Rows wrong = scratch.rows(uses_);
    random.draw(law_.p_error / (law_.p_error + law_.p_erasure), wrong);
    keep_groups(hits, wrong);
    and_not_rows(hits, wrong, hits);
    change_symbols(wrong, q_, words, random);
    erase_bits(hits, words);
  }

  Damage worst_damage() const override {
    return {.errors = law_.p_error > 0 ? uses_ : 0, .erasures = law_.p_erasure > 0 ? uses_ : 0};
  }

 private:
  IndependentHits law_;
  size_t q_;
  size_t uses_;
  PlaceHits place_;
};

// The noise of a symbol is a hit if it reaches half way to the nearest point: toward the other sign, along a line,
// along either axis of QAM, or in any direction.
class NoiseOfSymbols {
 public:
  enum class Reach { one_way, line, square, circle };

  // In standard deviations; and the power of the fade.
  struct Noise {
    double x;
    double y;
    double power;
  };

  // Without fading, the reach is the root of 2 `snr` deviations.
  NoiseOfSymbols(Reach reach, double snr, const std::optional<Fading>& fading = {})
      : reach_(reach), snr_(snr), fading_(fading) {}

  double p_hit() const {
    double sum = 0;
    for (const auto& [snr, weight] : fading_ ? fade_nodes(fading_->k_factor, snr_) : std::vector<FadeNode>{{snr_, 1}}) {
      const double line = std::erfc(std::sqrt(snr));
      sum += weight * std::array{line / 2, line, line * (2 - line), std::exp(-snr)}.at(static_cast<size_t>(reach_));
    }
    return sum;
  }

  // Gives x, y and the power in each lane, with a hit in just those of `hits`.
  std::span<PerLane<float>> draw(const Row& hits, RandomStream& random, Scratch& scratch) const {
    const auto planes = scratch.array<PerLane<float>>(4);
    const Rows uniform = scratch.rows(kRowsOfGaussianNoise);
    const std::array is_used{true, reach_ >= Reach::square, fading_.has_value(), fading_.has_value()};
    for (size_t i = 0; i < planes.size(); ++i) {
      if (is_used[i]) random.fill(uniform);
      is_used[i] ? make_gaussian_samples(uniform, 1, planes[i]) : planes[i].slots.fill(0);
    }
    for (size_t lane = 0; lane < kLanes; ++lane) {
      Noise noise{planes[0][lane], planes[1][lane], fading_ ? power_of({planes[2][lane], planes[3][lane]}, 0) : 1};
      if (hits[lane]) noise = draw_beyond(snr_, random);
      while (is_hit(noise) != hits[lane]) noise = draw_beyond(hits[lane] ? snr_ : 0, random);
      planes[0][lane] = static_cast<float>(noise.x);
      planes[1][lane] = static_cast<float>(noise.y);
      planes[2][lane] = static_cast<float>(noise.power);
    }
    return planes;
  }

 private:
  bool is_hit(const Noise& noise) const {
    const double along = reach_ == Reach::one_way && noise.x < 0 ? 0 : noise.x * noise.x;
    const double across = reach_ >= Reach::square ? noise.y * noise.y : 0;
    return (reach_ == Reach::circle ? along + across : std::max(along, across)) > 2 * snr_ * noise.power;
  }

  // Two Gaussian values, given that their squares add up to more than `least`.
  static std::complex<double> pair_beyond(double least, RandomStream& random) {
    const double radius = std::sqrt(least - 2 * std::log1p(-random.uniform()));
    return std::polar(radius, 2 * std::numbers::pi * random.uniform());
  }

  // A fade is Gaussian, and stays so when it is weighted by exp(-snr power), the chance of noise beyond the circle.
  double power_of(std::complex<double> gaussian, double snr) const {
    const double scattered = 1 / (fading_->k_factor + 1);
    const double shrink = 1 / (1 + snr * scattered);
    return std::norm(shrink * std::sqrt(1 - scattered) + std::sqrt(shrink * scattered / 2) * gaussian);
  }

  // Every hit lies beyond the circle of `snr_`, so rejection from there is exact, and quick however rare hits are.
  Noise draw_beyond(double snr, RandomStream& random) const {
    const double power = fading_ ? power_of(pair_beyond(0, random), snr) : 1;
    const std::complex<double> pair = pair_beyond(2 * snr * power, random);
    return {pair.real(), pair.imag(), power};
  }

  Reach reach_;
  double snr_;
  std::optional<Fading> fading_;
};

// It fills soft values as the channel itself would.
class GivenNoisySymbols : public Channel {
 public:
  // `channel` must outlive it.
  GivenNoisySymbols(const Channel& channel, const NoiseOfSymbols& noise, size_t uses, PlaceHits place)
      : channel_(channel), noise_(noise), uses_(uses), place_(std::move(place)) {}

  void transmit(const Batch& words, RandomStream& random) const override {
    Scratch scratch;
    const Rows hits = scratch.zero_rows(uses_);
    place_(hits, random);
    const size_t bits = words.bits.size() / uses_;
    const auto spare = scratch.array<PerLane<float>>(bits);
    const auto* modulated = dynamic_cast<const ModulatedChannel*>(&channel_);
    for (size_t use = 0; use < uses_; ++use) {
      Scratch of_use;
      const std::span<PerLane<float>> noise = noise_.draw(hits[use], random, of_use);
      Row* const label = &words.bits[use * bits];
      PerLane<float>* const values = words.soft.empty() ? spare.data() : &words.soft[use * bits];
      modulated != nullptr ? send_point(*modulated, noise, words.soft.empty(), label, values)
                           : send_sign(*channel_.gaussian(), noise[0], *label, *values);
    }
  }

  Damage worst_damage() const override { return channel_.worst_damage(); }

 private:
  static void send_sign(const GaussianNoise& gaussian, const PerLane<float>& noise, Row& bit, PerLane<float>& values) {
    const auto& [step, cells] = gaussian.quantiser();
    const auto sigma = static_cast<float>(gaussian.sigma());
    bits_to_values(bit, Row{}, {1, -1}, values);
    for (size_t slot = 0; slot < kLanes; ++slot) {
      float& value = values.slots[slot];
      value *= 1 - sigma * noise.slots[slot];
      if (cells == 0) continue;
      value = std::copysign(2 * std::min(std::floor(std::abs(value) / step), static_cast<float>(cells - 1)) + 1, value);
    }
    bit = negative_lanes(values);
  }

  static void send_point(const ModulatedChannel& channel, std::span<PerLane<float>> noise, bool is_hard, Row* label,
                         PerLane<float>* llrs) {
    const Signal& signal = *channel.signal();
    const size_t copies = signal.constellation.copies;
    scale_values(static_cast<float>(std::sqrt(2 * signal.esn0)), noise.first(2));
    for (size_t copy = 0; copy < copies; ++copy) {
      const SymbolNoise heard{static_cast<float>(signal.esn0), signal.fading ? &noise[2] : nullptr, &noise[copy]};
      demap(channel.table(), heard, signal.max_log || is_hard, copies, label + copy, llrs + copy);
    }
  }

  const Channel& channel_;
  NoiseOfSymbols noise_;
  size_t uses_;
  PlaceHits place_;
};

// The Es/N0 at which BPSK has the same least distance in the same noise.
double snr_of_nearest_points(const Signal& signal) {
  const Constellation::Points& points = signal.constellation.points;
  double least = INFINITY;
  for (size_t i = 0; i < points.size(); ++i) {
    for (size_t j = 0; j < i; ++j) least = std::min(least, std::norm(points[i] - points[j]));
  }
  return signal.esn0 * least / 4;
}

}  // namespace

HitUses uses_of_law(const NoiseLaw& law, const Shape& shape) {
  const auto hits = std::get<IndependentHits>(without_units(law));
  const size_t unit_bits = unit_bits_of(law);
  const Units units(shape, unit_bits > 0 ? unit_bits : hits.on_bits ? 1 : shape.width());
  return {.count = units.count(),
          .p_hit = std::min(1.0, hits.p_error + hits.p_erasure),
          .damage =
              [=](size_t count) {
                return units.to_symbols(hits.p_error > 0 ? Damage{.errors = count} : Damage{.erasures = count});
              },
          .channel_given = [=, q = shape.q](const PlaceHits& place) -> std::unique_ptr<Channel> {
            auto given = std::make_unique<GivenHits>(hits, q, units.count(), place);
            return unit_bits > 0 ? units.hit_by(std::move(given)) : std::move(given);
          }};
}

HitUses uses_of_gaussian_noise(const Channel& channel, const Shape& shape) {
  using Reach = NoiseOfSymbols::Reach;
  // In more noise than this a hit must reach further, so that symbols without one stay common enough to draw.
  constexpr double kLeastSnr = 1;
  const Signal* signal = channel.signal();
  const double snr =
      signal != nullptr ? snr_of_nearest_points(*signal) : 0.5 / std::pow(channel.gaussian()->sigma(), 2);
  const bool hits_hold_all_errors = signal == nullptr || snr >= kLeastSnr;
  const NoiseOfSymbols noise = signal == nullptr
                                   ? NoiseOfSymbols(Reach::one_way, snr)
                                   : NoiseOfSymbols(signal->constellation.copies > 1         ? Reach::square
                                                    : signal->constellation.dimensions() > 1 ? Reach::circle
                                                                                             : Reach::line,
                                                    std::max(snr, kLeastSnr), signal->fading);
  const Units units(shape, signal != nullptr ? signal->constellation.bits() : 1);
  return {.count = units.count(),
          .p_hit = std::max(noise.p_hit(), std::numeric_limits<double>::denorm_min()),
          .damage =
              [=](size_t count) {
                return hits_hold_all_errors ? std::optional(units.to_symbols({.errors = count})) : std::nullopt;
              },
          .channel_given =
              [=, &channel](const PlaceHits& place) {
                return std::make_unique<GivenNoisySymbols>(channel, noise, units.count(), place);
              }};
}

}  // namespace fecsim
