#include "channels/channel.hpp"

#include "channels/detectors/hits.hpp"
#include "channels/detectors/symbols.hpp"
#include "channels/llrs.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {

std::optional<Likelihoods> Channel::likelihoods(const Link& link) const { return likelihoods_of(law(), link.shape); }

std::optional<Capacity> Channel::capacity(size_t q, double effort) const { return capacity_of(law(), q, effort); }

std::shared_ptr<const Detector> Channel::detector(const Link& link) const { return detector_of(law(), link.shape); }

std::shared_ptr<const SymbolDetector> Channel::symbol_detector(const Link& link) const {
  return detector_of_units(*this, link);
}

void Channel::transmit_llrs(const Likelihoods& likelihoods, const Batch& words, RandomStream& random,
                            SoftValues) const {
  transmit(likelihoods.uses_values() ? words : Batch{words.bits, words.width, words.erased}, random);
  make_llrs(likelihoods, words);
}

void erase_symbols(ConstRows hits, const Batch& words) {
  or_rows(words.erased, hits, words.erased);
  if (words.width == 1) return and_not_rows(words.bits, hits, words.bits);
  for (size_t i = 0; i < hits.size(); ++i) {
    for (Row& bit : words.symbol(i)) bit &= ~hits[i];
  }
}

void require_known_length(const Link& link, const Arguments& arguments) {
  if (link.shape.transmissions.most <= 1) return;
  arguments.refuse("type",
                   R"(this channel harms each trial alike, and with retransmissions a trial has no set length; )"
                   R"(use one that runs on, such as "qsc" or "gilbert_elliott")");
}

void erase_bits(Rows hits, const Batch& words) {
  if (hits.size() > words.length()) or_groups(hits, hits.first(words.length()));
  erase_symbols(hits.first(words.length()), words);
}

}  // namespace fecsim
