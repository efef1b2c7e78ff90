#include "codes/decoders/soft/gmd.hpp"

#include "codes/decoders/in_place.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/soft/reliability.hpp"

namespace fecsim {
namespace {

class SoftGmd : public InPlaceDecoder {
 public:
  SoftGmd(const Shape& shape, std::unique_ptr<Decoder> bounded)
      : InPlaceDecoder(shape,
                       {.guarantee = bounded->guarantee(), .input = Input::values, .relies_on_soft_input = true}),
        bounded_(std::move(bounded)),
        width_(shape.width()) {}

  void decode_batch(const Batch& words, Rows failed) const override {
    if (words.soft.empty()) return bounded_->decode_batch(words, failed);
    const size_t n = words.length();
    Scratch scratch;
    NearestInLanes best(words, scratch);
    const SoftValues sizes = scratch.array<PerLane<float>>(n);
    for (size_t bit = 0; bit < n * width_; ++bit) {
      auto& least = sizes[bit / width_].slots;
      const auto& own = best.sizes()[bit].slots;
      if (bit % width_ == 0) least = own;
      for (size_t slot = 0; slot < kLanes; ++slot) least[slot] = std::min(least[slot], own[slot]);
    }
    Batch tried = scratch.batch(n, width_);
    tried.erased = words.erased.empty() ? scratch.zero_rows(n) : scratch.copy_of(words.erased);
    for (size_t erased = 0; erased < guarantee().d; ++erased) {
      check_for_stop();
      if (erased > 0) mark_least(sizes, tried.erased);
      // Whatever a try with d - s even would find, the try with one more erasure finds too.
      if ((guarantee().d - erased) % 2 == 0) continue;
      for (size_t bit = 0; bit < n * width_; ++bit) tried.bits[bit] = words.bits[bit] & ~tried.erased[bit / width_];
      bounded_->decode_batch(tried, failed);
      best.offer(tried.bits, ~failed[0]);
    }
    failed[0] = best.deliver();
  }

  std::vector<Step> explain(const Received& received) const override {
    return received.soft.empty() ? bounded_->explain(received) : std::vector<Step>{};
  }

 private:
  std::unique_ptr<Decoder> bounded_;
  size_t width_;
};

}  // namespace

std::unique_ptr<Decoder> soft_gmd_decoder(const Code& code) {
  return std::make_unique<SoftGmd>(code.shape(), bounded_decoder(code));
}

}  // namespace fecsim
