// The decoders of a concatenation's inner codes, block by block.
#pragma once

#include "codes/combine/concatenation.hpp"

namespace fecsim {

// The least 2 e + s, for e errors and s erasures, that a guarantee does not cover.
inline size_t least_uncovered(const Guarantee& guarantee) { return std::min(guarantee.d, 2 * guarantee.t + 2); }

class InnerDecoders {
 public:
  template <class Make>
  InnerDecoders(const Concatenation& parts, const Make& make) {
    for (const Layer& layer : parts.inner()) decoders_.push_back(make(layer));
  }
  explicit InnerDecoders(const Concatenation& parts)
      : InnerDecoders(parts, [](const Layer& layer) { return layer.decoder(); }) {}

  const Decoder& operator[](size_t block) const { return *decoders_[block % decoders_.size()]; }
  const std::vector<std::shared_ptr<const Decoder>>& distinct() const { return decoders_; }

  // Those of a decoder that runs these first.
  Traits traits_with(const Guarantee& guarantee, const Concatenation& parts) const {
    const Decoder& first = *decoders_[0];
    Traits traits{.guarantee = guarantee,
                  .input = first.traits().input,
                  .value_of_a_sign = first.traits().value_of_a_sign,
                  .keeps_estimates = true,
                  .working_bytes = working_bytes(parts.inner_code(0).shape(), first, false),
                  .inner_failures = first.traits().inner_failures,
                  .identity = first.traits().identity};
    traits.prepare_for_soft_input = [decoders = decoders_] {
      for (const auto& decoder : decoders) decoder->traits().prepare_for_soft_input();
    };
    for (const auto& decoder : decoders_) {
      traits.soft_parts.push_back(decoder.get());
      std::ranges::copy(decoder->traits().soft_parts, std::back_inserter(traits.soft_parts));
    }
    return traits;
  }

 private:
  std::vector<std::shared_ptr<const Decoder>> decoders_;
};

}  // namespace fecsim
