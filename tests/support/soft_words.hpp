// Noisy words for a soft decoder, and what a search of all codewords says of them.
#pragma once

#include "sim/experiment/experiment.hpp"

namespace fecsim {

struct SoftTrial {
  Word sent;
  Reals llrs;
  Word decoded;  // the codeword of the delivered message
  bool failed;
  Reals extrinsic;  // if the decoder has soft output
};

// Random messages through Gaussian noise. The LLRs are multiples of 1/32, which the decoders' integers hold exactly.
// Every vector target must give the same.
std::vector<SoftTrial> soft_trials(const Codec& codec, double esn0, size_t count = 24);

// Minus the logarithm of the word's likelihood, but for a constant.
double cost_of(const Reals& llrs, WordView word);
double least_cost(const Reals& llrs, const Matrix& codewords);
// What the other bits say of each, over all codewords: by their sum, or by the likeliest.
Reals exact_extrinsic(const Reals& llrs, const Matrix& codewords, bool by_likeliest);

}  // namespace fecsim
