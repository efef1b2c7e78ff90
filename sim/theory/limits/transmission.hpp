// A code as its channel sees it.
#pragma once

#include <cmath>
#include <compare>

#include "channels/capacity.hpp"
#include "codes/bounds/hamming_space.hpp"
#include "codes/core/coupled.hpp"

namespace fecsim {

// One of message_q^k words, sent in n uses of a channel with q inputs.
struct Transmission {
  size_t q = 2;
  size_t n = 0;
  uint64_t message_q = 2;
  size_t k = 0;

  // Of a whole trial.
  static Transmission of(const Shape& shape, bool on_bits) {
    const bool all_issued = shape.issued == 0;
    return {on_bits ? 2 : shape.q, counted_length(shape) * (on_bits ? shape.width() : 1),
            all_issued ? shape.message_q : shape.issued, all_issued ? shape.trial_message_length() : 1};
  }

  mpz_class size() const { return exact_power(message_q, k); }

  long double bits_per_use() const { return std::log2(static_cast<long double>(q)); }

  // log_q(size), which is whole where the size is a power of q.
  long double message_uses() const {
    const long double uses = k * (std::log2(static_cast<long double>(message_q)) / bits_per_use());
    return std::abs(uses - std::round(uses)) < 1e-18L * uses ? std::round(uses) : uses;
  }

  long double rate() const { return message_uses() / n * bits_per_use(); }

  // Rate minus capacity, from whichever end keeps more digits.
  long double excess_over(const Capacity& capacity) const {
    if (capacity.bits < capacity.lost_bits) return rate() - capacity.bits;
    return capacity.lost_bits - (n - message_uses()) / n * bits_per_use();
  }

  auto operator<=>(const Transmission&) const = default;
};

}  // namespace fecsim
