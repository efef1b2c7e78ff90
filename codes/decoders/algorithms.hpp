// The general ways to decode, which need no more structure than a list of words or a check matrix.
#pragma once

#include <functional>

#include "codes/core/decoder.hpp"

namespace fecsim {

// One way to build a decoder that keeps a given guarantee.
struct Algorithm {
  double cost;  // roughly, vector operations a batch
  std::function<std::unique_ptr<Decoder>()> make;
};

// Each gives nothing where it does not apply, or would need too much memory or time.
std::optional<Algorithm> by_search(const Code& code, const Guarantee& guarantee);
std::optional<Algorithm> by_coset_table(const Code& code, const Guarantee& guarantee);
std::optional<Algorithm> by_reeds_votes(const Code& code, const Guarantee& guarantee);
std::optional<Algorithm> by_single_error(const Code& code, const Guarantee& guarantee);
std::optional<Algorithm> by_information_sets(const Code& code, const Guarantee& guarantee);

// Null if none is feasible. Cost depends on the code alone, so the choice, and with it the rule for ties, does too.
std::unique_ptr<Decoder> cheapest_of(std::initializer_list<std::optional<Algorithm>> methods);

// For a guarantee that ends in failure or in a nearest codeword.
std::unique_ptr<Decoder> general_decoder(const Code& code, const Guarantee& guarantee);

}  // namespace fecsim
