// Channels that hit single bits, whatever they carry.
#pragma once

#include "fecsim/parts/channel.hpp"

namespace fecsim {

// A hit flips its bit, or erases it and with it the whole symbol.
class BitChannel : public Channel {
 public:
  enum class Hit { flips, erases };

  // Refuses an alphabet whose symbols are no whole number of bits.
  BitChannel(const Link& link, Hit hit, const Arguments& arguments);

  void transmit(const Batch& words, RandomStream& random) const final;
  Damage worst_damage() const final;

  // The `erase` parameter, for channels that can do either.
  static Parameter erase_parameter();
  static Hit hit_from(const Arguments& arguments) { return arguments.flag("erase") ? Hit::erases : Hit::flips; }

 protected:
  size_t bits_per_trial() const { return bits_per_trial_; }
  bool erases() const { return hit_ == Hit::erases; }

  // Flips the bits that are hit.
  virtual void flip_hits(Rows bits, RandomStream& random) const = 0;
  // The longest run of bits that can hold a trial's hits; 0 if there can be none.
  virtual size_t longest_span() const { return bits_per_trial_; }

 private:
  Hit hit_;
  size_t width_;
  size_t bits_per_trial_;
};

}  // namespace fecsim
