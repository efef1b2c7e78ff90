#include "channels/bit_channel.hpp"

#include "codes/core/scratch.hpp"

namespace fecsim {

void require_bits(const Link& link, BitChannel::Hit hit, const Arguments& arguments) {
  if (std::has_single_bit(link.shape.q)) return;
  const bool flips = hit == BitChannel::Hit::flips;
  arguments.refuse("type", R"(this channel {} bits, but the code's symbols have {} values; use "{}")",
                   flips ? "flips" : "erases", link.shape.q, flips ? "qsc" : "qec");
}

BitChannel::BitChannel(const Link& link, Hit hit, const Arguments& arguments)
    : hit_(hit), width_(link.shape.width()), bits_per_trial_(link.shape.trial_length() * width_) {
  require_bits(link, hit, arguments);
}

Parameter BitChannel::erase_parameter() { return Parameter::flag("erase", "a hit is an erasure, and not an error"); }

void BitChannel::transmit(const Batch& words, RandomStream& random) const {
  if (hit_ == Hit::flips) return flip_hits(words.bits, random);
  if (words.erased.empty()) return;
  Scratch scratch;
  const Rows hits = scratch.zero_rows(words.bits.size());
  flip_hits(hits, random);
  erase_bits(hits, words);
}

Damage BitChannel::worst_damage() const {
  const size_t bits = longest_span();
  // A run may start on the last bit of a symbol.
  const size_t symbols = bits == 0 ? 0 : std::min((bits + width_ - 2) / width_ + 1, bits_per_trial_ / width_);
  return {.errors = hit_ == Hit::flips ? symbols : 0, .erasures = hit_ == Hit::erases ? symbols : 0, .span = symbols};
}

}  // namespace fecsim
