// The entropy rate of hits that follow a hidden Markov chain. It has no closed form, so it is enclosed.
#pragma once

#include "channels/noise_law.hpp"

namespace fecsim {

struct EntropyBounds {
  double low = 0;
  double high = 1;
};

// In bits. The bounds hold at any `effort`, which is roughly the arithmetic operations to spend.
EntropyBounds entropy_rate(const MarkovHits& hits, double effort);

}  // namespace fecsim
