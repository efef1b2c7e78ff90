#include "channels/awgn.hpp"

#include <cmath>
#include <numbers>

#include "channels/llrs.hpp"
#include "channels/modulation/modulated.hpp"

namespace fecsim {
namespace {

// The cells reach further past the signal as they grow finer, so that clipping and rounding both shrink.
Quantiser quantiser_for(size_t bits, double sigma) {
  const uint32_t cells = 1U << (bits - 1);
  const double reach = 1 + sigma * static_cast<double>(bits - 1) / 2;
  return {.step = static_cast<float>(reach / cells), .cells = cells};
}

// Its `law` and `capacity` are those of its signs: a binary symmetric channel.
class GaussianChannel : public Channel {
 public:
  // `axes` are the bits that share a symbol: 2 for QPSK.
  GaussianChannel(double esn0, std::optional<size_t> bits, size_t symbols_per_trial, size_t axes)
      : noise_(esn0, bits), p_(std::erfc(std::sqrt(esn0)) / 2), symbols_per_trial_(symbols_per_trial), axes_(axes) {}

  void transmit(const Batch& words, RandomStream& random) const override {
    words.soft.empty() ? random.flip(p_, words.bits) : noise_.add_to(words, 1, random);
  }

  // With no second pass over the values.
  void transmit_llrs(const Likelihoods& rule, const Batch& words, RandomStream& random, SoftValues) const override {
    rule.per_unit != 0 ? noise_.add_to(words, rule.per_unit, random) : Channel::transmit_llrs(rule, words, random, {});
  }

  Damage worst_damage() const override { return {.errors = symbols_per_trial_, .span = symbols_per_trial_}; }
  NoiseLaw law() const override { return IndependentHits{.p_error = p_}; }
  const GaussianNoise* gaussian() const override { return &noise_; }
  size_t bits_per_symbol() const override { return axes_; }
  size_t bits_between_fresh_starts() const override { return 1; }
  bool gives_soft_values() const override { return noise_.quantiser().cells != 1; }

  std::optional<Likelihoods> likelihoods(const Link& link) const override {
    if (!gives_soft_values()) return Channel::likelihoods(link);
    const uint32_t cells = noise_.quantiser().cells;
    Likelihoods rule{.per_unit = cells == 0 ? static_cast<float>(2 / (noise_.sigma() * noise_.sigma())) : 0};
    for (uint32_t cell = 0; cell < cells; ++cell) {
      // A cell so far out that both chances underflow is still nearer the one signal.
      const long double right = std::max(noise_.chance_of_cell(cell, 1), std::numeric_limits<long double>::min());
      rule.of_cell.push_back(llr_of(right, noise_.chance_of_cell(cell, -1)));
    }
    return rule;
  }

 private:
  GaussianNoise noise_;
  double p_;
  size_t symbols_per_trial_;
  size_t axes_;
};

std::unique_ptr<Channel> make_awgn(const Link& link, Arguments& arguments) {
  Signal signal = signal_from(link, arguments);
  const size_t length = link.shape.trial_length();
  if (arguments.has("constellation") || signal.constellation.points.size() > 2)
    return std::make_unique<ModulatedChannel>(std::move(signal), length);
  // QPSK is BPSK on each of two axes.
  return std::make_unique<GaussianChannel>(signal.esn0 / static_cast<double>(signal.constellation.copies),
                                           signal.quantiser_bits, length, signal.constellation.copies);
}

}  // namespace

GaussianNoise::GaussianNoise(double esn0, std::optional<size_t> bits)
    : sigma_(std::sqrt(0.5 / esn0)), quantiser_(bits ? quantiser_for(*bits, sigma_) : Quantiser{}) {}

void GaussianNoise::add_to(const Batch& words, float gain, RandomStream& random) const {
  add_gaussian_noise(random.generator(), static_cast<float>(sigma_), quantiser_, gain, words.bits, words.soft);
}

void GaussianNoise::add_to(Rows bits, float gain, const Rounding& rounding, const RoundedValues& rounded,
                           RandomStream& random) const {
  add_gaussian_noise(random.generator(), static_cast<float>(sigma_), gain, rounding, bits, rounded);
}

long double gaussian_tail(long double x) { return std::erfc(x / std::numbers::sqrt2_v<long double>) / 2; }

long double GaussianNoise::chance_of_cell(uint32_t cell, double mean) const {
  const double low = static_cast<double>(quantiser_.step) * cell;
  const double high = cell + 1 < quantiser_.cells ? low + quantiser_.step : INFINITY;
  return high < mean ? gaussian_tail((mean - high) / sigma_) - gaussian_tail((mean - low) / sigma_)
                     : gaussian_tail((low - mean) / sigma_) - gaussian_tail((high - mean) / sigma_);
}

ChannelFamily awgn_family() {
  return {{.name = "awgn",
           .summary = "Gaussian noise on BPSK or another modulation. Soft decoders get soft values, others the nearest "
                      "point's bits.",
           .parameters = signal_parameters(),
           .example = R"({"type": "awgn", "ebn0_db": 4})"},
          make_awgn};
}

}  // namespace fecsim
