// The capacity of bit-interleaved coded modulation, in bits for each coded bit, and the outage that follows from it.
#pragma once

#include <array>
#include <map>

#include "channels/modulation/modulated.hpp"
#include "sim/theory/limits/allowance.hpp"

namespace fecsim {

// Whether several bits choose a point together. A code may then favour some points, and so beat this capacity.
inline bool couples_bits(const Channel& channel) {
  const Signal* signal = channel.signal();
  return signal != nullptr && signal->constellation.points.size() > 2;
}

// It keeps what it has worked out. Both give nothing once the allowance is spent.
class Bicm {
 public:
  Bicm(Constellation constellation, Allowance& allowance)
      : constellation_(std::move(constellation)), allowance_(allowance) {}

  const Constellation& constellation() const { return constellation_; }

  // Under fading it is the mean over the fades.
  std::optional<Capacity> capacity(const Signal& signal) { return capacity(signal, constellation_.bits()); }
  // Of a trial of so many bits. A last symbol that is not full carries only its first bits, which may be the safer
  // ones.
  std::optional<Capacity> capacity(const Signal& signal, size_t bits);
  // The chance that the fades of a trial of so many bits leave it less capacity than its rate.
  std::optional<double> outage(const Signal& signal, size_t bits, double rate);

  static constexpr size_t kMostBlocks = 128;

 private:
  using ByBit = std::array<double, 8>;  // of a label, from its first

  ByBit lost_by_bit(double esn0);
  double lost_at(double esn0, size_t bits);
  double esn0_for(double capacity);
  std::vector<double> law_of_block(const Signal& signal, double cells_in_all);

  Constellation constellation_;
  Allowance& allowance_;
  bool is_spent_ = false;
  std::map<double, ByBit> lost_;
};

}  // namespace fecsim
