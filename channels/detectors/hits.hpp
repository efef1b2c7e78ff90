// The detector of a burst channel, which infers its hidden state from the bits that seem to be hit.
#pragma once

#include "channels/detectors/detector.hpp"
#include "channels/noise_law.hpp"

namespace fecsim {

// Null unless bits are flipped by a Markov chain. The receiver sees each erasure, so their memory tells it nothing.
std::shared_ptr<const Detector> detector_of(const NoiseLaw& law, const Shape& shape);

}  // namespace fecsim
