// Gaussian noise, alone or on bits sent as +1 and -1.
#pragma once

#include "codes/simd/random.hpp"
#include "codes/simd/rounding.hpp"

namespace fecsim {

// A value becomes its sign times 2 c + 1, where c counts the whole steps in its size, up to `cells` - 1.
struct Quantiser {
  float step = 1;
  uint32_t cells = 0;  // on each side of zero; 0 leaves values as they are
};

// Three rows make 32 samples, a pair from each of their 32-bit pieces: two pieces for the radius, one for the angle.
inline constexpr size_t kRowsOfGaussianNoise = 3 * kLanes / 32;

inline constexpr size_t kRowsOfRayleighPowers = kLanes / 16;

// Each makes its values from so many `uniform` rows. The powers have mean 1.
void make_gaussian_samples(ConstRows uniform, float sigma, PerLane<float>& values);
void make_rayleigh_powers(ConstRows uniform, PerLane<float>& powers);

// Sends 0 as +1 and 1 as -1, adds such samples of the generator's rows, quantises, and multiplies by `gain`. `bits`
// become the signs.
void add_gaussian_noise(VectorGenerator& generator, float sigma, const Quantiser& quantiser, float gain, Rows bits,
                        SoftValues values);
// The same with no quantiser. It rounds the values as a decoder's queue would, by a rule that is equal in all lanes.
void add_gaussian_noise(VectorGenerator& generator, float sigma, float gain, const Rounding& rounding, Rows bits,
                        const RoundedValues& rounded);

}  // namespace fecsim
