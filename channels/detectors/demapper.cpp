#include "channels/detectors/demapper.hpp"

#include "codes/core/scratch.hpp"

namespace fecsim {

void Demapper::detect(const Observation& observation, SoftValues priors, const Row&, SoftValues llrs) const {
  const size_t bits = copies_ * table_.bits;
  const auto demap_symbol = [&](size_t symbol, const PerLane<float>* told, PerLane<float>* found) {
    for (size_t copy = 0; copy < copies_; ++copy) {
      demap_with_priors(table_, &observation.samples[(symbol * copies_ + copy) * table_.samples()], max_log_, copies_,
                        told + copy, found + copy);
    }
  };
  const size_t whole = priors.size() / bits;
  for (size_t i = 0; i < whole; ++i) demap_symbol(i, &priors[i * bits], &llrs[i * bits]);
  if (whole == symbols_) return;

  // Nothing is known of the random bits that fill the last symbol.
  Scratch scratch;
  const SoftValues told = scratch.array<PerLane<float>>(bits);
  const SoftValues found = scratch.array<PerLane<float>>(bits);
  std::ranges::fill(std::ranges::copy(priors.subspan(whole * bits), told.begin()).out, told.end(), PerLane<float>{});
  demap_symbol(whole, told.data(), found.data());
  std::ranges::copy(found.first(priors.size() % bits), &llrs[whole * bits]);
}

}  // namespace fecsim
