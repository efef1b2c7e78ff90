// A memoryless channel as independent *uses*, each of which is hit with one probability whatever it carries. A use is a
// bit, a unit or a symbol of the modulation. Given how many are hit, the noise can then be drawn exactly.
#pragma once

#include <functional>

#include "channels/channel.hpp"

namespace fecsim {

// Sets the uses that are hit in each lane, which are clear beforehand.
using PlaceHits = std::function<void(Rows hits, RandomStream& random)>;

struct HitUses {
  size_t count = 0;
  double p_hit = 0;
  // The most that so many hits do to the hard decisions; nothing if a use that is not hit can be wrong too.
  std::function<std::optional<Damage>(size_t hits)> damage;
  std::function<std::unique_ptr<Channel>(const PlaceHits& place)> channel_given;
};

// For words of that shape. The first needs a law of independent hits, and the second a `gaussian` or a `signal`.
HitUses uses_of_law(const NoiseLaw& law, const Shape& shape);
HitUses uses_of_gaussian_noise(const Channel& channel, const Shape& shape);

}  // namespace fecsim
