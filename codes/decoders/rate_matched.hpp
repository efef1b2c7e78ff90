// Decoding a code of which some positions were repeated and others not sent.
#pragma once

#include "codes/core/decoder.hpp"
#include "codes/graph/rate_matching.hpp"

namespace fecsim {

// `decoder` is for `whole`. The result refers to that code and to the matching.
std::unique_ptr<Decoder> rate_matched_decoder(const Code& whole, const RateMatching& matching,
                                              const std::shared_ptr<const Decoder>& decoder);

}  // namespace fecsim
