#include "channels/awgn.hpp"

#include <cmath>
#include <numbers>

#include "channels/llrs.hpp"
#include "channels/modulation/modulated.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {
namespace {

// The cells reach further past the signal as they grow finer, so that clipping and rounding both shrink.
Quantiser quantiser_for(size_t bits, double sigma) {
  const uint32_t cells = 1U << (bits - 1);
  const double reach = 1 + sigma * static_cast<double>(bits - 1) / 2;
  return {.step = static_cast<float>(reach / cells), .cells = cells};
}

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

GaussianChannel::GaussianChannel(double esn0, std::optional<size_t> bits, size_t symbols_per_trial, size_t axes)
    : sigma_(std::sqrt(0.5 / esn0)),
      p_(std::erfc(std::sqrt(esn0)) / 2),
      quantiser_(bits ? quantiser_for(*bits, sigma_) : Quantiser{}),
      symbols_per_trial_(symbols_per_trial),
      axes_(axes) {}

void GaussianChannel::transmit_amplified(float gain, const Batch& words, RandomStream& random) const {
  if (words.soft.empty()) return random.flip(p_, words.bits);
  Scratch scratch;
  const Rows uniform = scratch.rows(kRowsOfGaussianNoise);
  for (size_t i = 0; i < words.bits.size(); ++i) {
    random.fill(uniform);
    add_gaussian_noise(uniform, static_cast<float>(sigma_), quantiser_, gain, words.bits[i], words.soft[i]);
  }
}

long double gaussian_tail(long double x) { return std::erfc(x / std::numbers::sqrt2_v<long double>) / 2; }

long double GaussianChannel::chance_of_cell(uint32_t cell, double mean) const {
  const double low = static_cast<double>(quantiser_.step) * cell;
  const double high = cell + 1 < quantiser_.cells ? low + quantiser_.step : INFINITY;
  return high < mean ? gaussian_tail((mean - high) / sigma_) - gaussian_tail((mean - low) / sigma_)
                     : gaussian_tail((low - mean) / sigma_) - gaussian_tail((high - mean) / sigma_);
}

std::optional<Likelihoods> GaussianChannel::likelihoods(const Link& link) const {
  if (!gives_soft_values()) return Channel::likelihoods(link);
  Likelihoods rule{.per_unit = quantiser_.cells == 0 ? static_cast<float>(2 / (sigma_ * sigma_)) : 0};
  for (uint32_t cell = 0; cell < quantiser_.cells; ++cell) {
    // A cell so far out that both chances underflow is still nearer the one signal.
    const long double right = std::max(chance_of_cell(cell, 1), std::numeric_limits<long double>::min());
    rule.of_cell.push_back(llr_of(right, chance_of_cell(cell, -1)));
  }
  return rule;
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
