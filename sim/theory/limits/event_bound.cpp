#include "sim/theory/limits/event_bound.hpp"

#include <cmath>

namespace fecsim {
namespace {

constexpr size_t kWeightsListed = 40;

}  // namespace

EventBound::EventBound(const ConvolutionalCode& code)
    : code_(code), spectrum_(code.events().spectrum(code.events().free_distance() + kWeightsListed)) {}

const char* EventBound::obstacle() const {
  if (spectrum_.empty())
    return code_.events().is_catastrophic() ? "the encoder is catastrophic"
                                            : "the feedback shares a factor with every generator";
  const bool bites = code_.walk().termination == Termination::tail_biting;
  return bites && code_.shape().k % code_.events().period() != 0 ? "the puncturing does not come round with the tail"
                                                                 : nullptr;
}

// An event can start at any of k steps. The light ones are counted with their own chances, and the endless rest through
// the transfer function, so the sum is a bound and not just its first terms.
EventBound::Rates EventBound::at(const Pairwise& pairwise) const {
  constexpr double kHopeless = 1e4;
  const ErrorEvents& events = code_.events();
  const auto d = static_cast<double>(pairwise.base);
  const std::optional<ErrorEvents::Transfer> transfer = events.transfer(d, kHopeless);
  if (!transfer) return {};
  PathSum listed;
  PathSum heavy = transfer->closed;
  for (size_t weight = events.free_distance(); weight < spectrum_.size(); ++weight) {
    listed.add(spectrum_[weight], false, static_cast<double>(pairwise.at(weight)));
    heavy.add(spectrum_[weight], false, -std::pow(d, weight));
  }
  const size_t k = code_.shape().k;
  const auto bits = static_cast<double>(k);
  PathSum all;
  listed.add({std::max(heavy.paths, 0.0), std::max(heavy.ones, 0.0)}, false);
  all.add(listed, false, std::ceil(bits / static_cast<double>(events.period())));
  // Without a tail the last event need not end, and a word that bites its tail need never pass the zero state.
  if (code_.walk().termination == Termination::none) all.add(transfer->open, false);
  if (code_.walk().termination == Termination::tail_biting) all.add({1, bits}, false, events.avoiding_zero(d, k));
  return {std::min(all.paths, 1.0), std::min(all.ones / bits, 1.0)};
}

}  // namespace fecsim
