// The errors of bits that are sent with no code, and read from the nearest point.
#pragma once

#include <map>
#include <memory>

#include "channels/modulation/modulated.hpp"

namespace fecsim {

struct BareErrors {
  double any = 0;   // the chance that a bit is wrong
  double bits = 0;  // how many are, on average
};

class BareBits {
 public:
  explicit BareBits(Constellation constellation);
  ~BareBits();

  // Of so many bits, from the start of a symbol.
  BareErrors of_word(size_t bits, double esn0, const std::optional<Fading>& fading = {});
  // The share of wrong groups of `width` bits in an endless stream, without fading.
  double in_stream(size_t width, double esn0);

 private:
  class Regions;

  // Of the bits from `first` to before `end`.
  BareErrors of_symbol(size_t first, size_t end, double esn0);

  Constellation constellation_;
  std::map<size_t, std::unique_ptr<Regions>> regions_;  // by mask
};

}  // namespace fecsim
