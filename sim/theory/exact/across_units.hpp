// The damage that a word takes from units of any size, under any law. It is carried along the trial a unit at a time.
#pragma once

#include "channels/units.hpp"
#include "sim/theory/exact/beyond.hpp"

namespace fecsim::exact {

struct HitKinds {
  bool errors = false;
  bool erasures = false;
};
// Those that a known law allows.
HitKinds kinds_of(const NoiseLaw& law);

struct DamageChances {
  // Of each damage that the guarantee covers, by errors and then by erasures. A kind that cannot occur has only 0.
  std::vector<long double> covered;
  long double beyond = 0;
};

// For the word that has every `word.stride`-th symbol from the `first` on. A law that is not of units is of bits.
DamageChances damage_chances(const NoiseLaw& law, const BoundedWord& word, size_t first = 0);
// In steps of about a nanosecond.
double cost_of_damage_chances(const NoiseLaw& law, const BoundedWord& word);

}  // namespace fecsim::exact
