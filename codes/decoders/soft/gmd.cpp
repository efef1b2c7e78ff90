#include "codes/decoders/soft/gmd.hpp"

#include "codes/decoders/named.hpp"
#include "codes/decoders/soft/reliability.hpp"

namespace fecsim {
namespace {

class SoftGmd : public Decoder {
 public:
  SoftGmd(std::unique_ptr<Decoder> bounded, size_t width)
      : Decoder(Traits{.guarantee = bounded->guarantee(), .input = Input::values, .relies_on_soft_input = true}),
        bounded_(std::move(bounded)),
        width_(width) {}

  std::optional<Word> decode(const Received& received) const override {
    if (received.soft.empty()) return bounded_->decode(received);
    NearestSoFar best(received, width_);
    std::vector<float> sizes(received.symbols.size());
    for (size_t i = 0; i < sizes.size(); ++i) {
      sizes[i] = std::ranges::min(std::span(best.sizes()).subspan(i * width_, width_));
    }
    const Positions order = least_first(sizes);
    Received tried{.symbols = received.symbols, .erasures = received.erasures};
    const auto erase = [&](size_t rank) {
      const auto place = std::ranges::lower_bound(tried.erasures, order[rank]);
      if (place == tried.erasures.end() || *place != order[rank]) tried.erasures.insert(place, order[rank]);
      tried.symbols[order[rank]] = 0;
    };
    run_trials(erase, [&] { best.offer(bounded_->decode(tried)); });
    return best.nearest();
  }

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
    const auto decode_the_rest = [&] {
      for (size_t bit = 0; bit < n * width_; ++bit) tried.bits[bit] = words.bits[bit] & ~tried.erased[bit / width_];
      bounded_->decode_batch(tried, failed);
      best.offer(tried.bits, ~failed[0]);
    };
    run_trials([&](size_t) { mark_least(sizes, tried.erased); }, decode_the_rest);
    failed[0] = best.deliver();
  }

  std::vector<Step> explain(const Received& received) const override {
    return received.soft.empty() ? bounded_->explain(received) : std::vector<Step>{};
  }

 private:
  // Whatever a try with d - s even would find, the try with one more erasure finds too.
  template <class EraseNext, class Try>
  void run_trials(const EraseNext& erase_next, const Try& attempt) const {
    for (size_t erased = 0; erased < guarantee().d; ++erased) {
      check_for_stop();
      if (erased > 0) erase_next(erased - 1);
      if ((guarantee().d - erased) % 2 == 1) attempt();
    }
  }

  std::unique_ptr<Decoder> bounded_;
  size_t width_;
};

}  // namespace

std::unique_ptr<Decoder> soft_gmd_decoder(const Code& code) {
  return std::make_unique<SoftGmd>(bounded_decoder(code), code.shape().width());
}

}  // namespace fecsim
