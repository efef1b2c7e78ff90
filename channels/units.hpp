// Channels that hit a unit of the user's choice: a bit, a symbol, or an aligned group of bits.
#pragma once

#include "channels/channel.hpp"

namespace fecsim {

using detail::UnitHits;

// A trial, cut into units from its first bit on. The last may be short.
class Units {
 public:
  Units(const Shape& shape, size_t bits);

  size_t bits() const { return bits_; }
  size_t count() const { return (symbols_ * width_ + bits_ - 1) / bits_; }
  // A binary link with one place for each unit.
  Link link() const { return {{.n = count(), .k = count()}}; }
  // The most that hits on so many units can do to the symbols.
  Damage to_symbols(const Damage& on_units) const;
  // Does to each unit what a channel made for `link()` does to its place.
  std::unique_ptr<Channel> hit_by(std::unique_ptr<Channel> plain) const;

 private:
  class Spreader;

  size_t symbols_touched(size_t run) const;

  size_t q_;
  size_t width_;
  size_t symbols_;
  size_t bits_;
};

// Erases each symbol that has a bit in one of the units of `hits`.
void erase_units(ConstRows hits, size_t bits, const Batch& words);

// The law with units taken for bits. A law that is not of units stays as it is.
NoiseLaw without_units(const NoiseLaw& law);
// 0 for a law that is not of units.
size_t unit_bits_of(const NoiseLaw& law);
// How often a unit is wrong or erased in the long run, where the hits are independent or follow a chain.
IndependentHits mean_of(const NoiseLaw& plain);

// Adds the parameter "unit" to a family that hits the `usual` one. Where the help of its other parameters says "unit",
// an axis has the unit's name. `on_bits` makes a simpler channel that is the same where the unit is a bit.
ChannelFamily with_unit(const char* usual, ChannelFamily family, const decltype(ChannelFamily::make)& on_bits = {});

// It is the one kind of choice that may also be a number, from `least` to `most`.
inline bool is_unit(const Parameter& parameter) {
  return parameter.kind == Parameter::Kind::choice && parameter.least > 0;
}
// For a value of that parameter: its bits, and its name, such as "symbol" or "4-bit unit".
size_t bits_in_unit(const std::string& unit, const Shape& shape);
std::string name_of_unit(const std::string& unit);

}  // namespace fecsim
