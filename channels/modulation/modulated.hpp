// Points of a constellation through Gaussian noise, and perhaps fading.
#pragma once

#include "channels/channel.hpp"
#include "channels/detectors/demapper.hpp"
#include "channels/detectors/demapping_kernel.hpp"
#include "channels/modulation/constellation.hpp"

namespace fecsim {

// The receiver knows each fade, so only its power matters. That has mean 1.
struct Fading {
  size_t block = 1;     // symbols
  double k_factor = 0;  // the power of the direct path over that of the scattered ones
};

struct detail::Signal {
  Constellation constellation;
  double esn0 = 1;  // of a whole symbol, as a ratio
  bool max_log = false;
  std::optional<size_t> quantiser_bits = {};
  std::optional<Fading> fading = {};
};

using detail::Signal;

// Eb/N0 and Es/N0, of which one is given. The result is a ratio, for symbols of one bit.
std::vector<Parameter> ratio_parameters();
double esn0_of_a_bit(const Link& link, const Arguments& arguments);

// What `awgn` and `fading` have in common.
std::vector<Parameter> signal_parameters();
Signal signal_from(const Link& link, Arguments& arguments);

// Its soft values are LLRs. Its errors depend on what is sent, so it has no `law`.
class ModulatedChannel : public Channel {
 public:
  ModulatedChannel(Signal signal, size_t symbols_per_trial);

  const Signal* signal() const override { return &signal_; }
  const PointTable& table() const { return table_; }

  void transmit(const Batch& words, RandomStream& random) const override { transmit_llrs({}, words, random, {}); }
  void transmit_llrs(const Likelihoods&, const Batch& words, RandomStream& random, SoftValues samples) const override;
  std::shared_ptr<const Detector> detector(const Link& link) const override;
  std::shared_ptr<const detail::SymbolDetector> symbol_detector(const Link& link) const override;
  Damage worst_damage() const override { return {.errors = symbols_per_trial_, .span = symbols_per_trial_}; }
  size_t bits_per_symbol() const override { return signal_.constellation.bits(); }
  size_t bits_between_fresh_starts() const override {
    return bits_per_symbol() * (signal_.fading ? signal_.fading->block : 1);
  }
  bool gives_soft_values() const override { return signal_.quantiser_bits != 1; }
  std::optional<Likelihoods> likelihoods(const Link&) const override;

 private:
  void draw_fades(RandomStream& random, Rows uniform, PerLane<float>& powers) const;

  Signal signal_;
  PointTable table_;
  size_t symbols_per_trial_;
};

}  // namespace fecsim
