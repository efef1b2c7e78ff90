// The decoders of a concatenation's inner codes, block by block.
#pragma once

#include "codes/combine/concatenation.hpp"

namespace fecsim {

// The least 2 e + s, for e errors and s erasures, that a guarantee does not cover.
inline size_t least_uncovered(const Guarantee& guarantee) { return std::min(guarantee.d, 2 * guarantee.t + 2); }

// The `count` symbols from `first` on.
inline Received slice_of(const Received& received, size_t first, size_t count) {
  const size_t width = received.soft.size() / received.symbols.size();
  Received slice;
  append_to(slice.symbols, WordView(received.symbols).subspan(first, count));
  for (const size_t position : received.erasures) {
    if (position >= first && position < first + count) slice.erasures.push_back(position - first);
  }
  for (size_t bit = first * width; bit < (first + count) * width; ++bit) slice.soft.push_back(received.soft[bit]);
  return slice;
}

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

  size_t working_bytes(const Concatenation& parts, bool soft) const {
    return 6 * bytes_of_bits(parts.shape()) + decoders_[0]->working_bytes(parts.inner_code(0).shape(), soft);
  }
  void prepare_for_soft_input() const {
    for (const auto& decoder : decoders_) decoder->prepare_for_soft_input();
  }
  bool hand_soft_input_to(const Decoder& part) const {
    return std::ranges::any_of(decoders_, [&](const auto& decoder) { return decoder->hands_soft_input_to(part); });
  }

 private:
  std::vector<std::shared_ptr<const Decoder>> decoders_;
};

}  // namespace fecsim
