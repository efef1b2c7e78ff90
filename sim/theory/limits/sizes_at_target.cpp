#include "sim/theory/limits/sizes_at_target.hpp"

#include "sim/theory/limits/finite_length.hpp"
#include "sim/theory/limits/line_search.hpp"

namespace fecsim {

SizesAtTarget sizes_at_target(size_t q, size_t n, const IndependentHits& hits, double target) {
  constexpr double kPrecision = 1e-5;  // in bits
  const auto length = static_cast<double>(n);
  // 2^bits, rounded down to a whole number of words, or if that is large to a power of one.
  const auto sent_with = [&](double bits) {
    const double k = std::max(1.0, std::ceil(bits / 48));
    return Transmission{q, n, static_cast<uint64_t>(std::exp2(bits / k)), static_cast<size_t>(k)};
  };
  const auto room_below_target = [&](long double rate) {
    return static_cast<double>(std::log(target / std::max(rate, 1e-400L)));
  };

  // The approximation sees only capacity less rate, so taking the rate from the capacity spares it that rounding.
  const Capacity capacity = capacity_of(hits, q).value_or(Capacity{});
  const auto normal_room = [&](double bits) {
    const Capacity rest{capacity.bits - bits / length, capacity.lost_bits + bits / length};
    return room_below_target(normal_approximation(sent_with(0), hits, rest));
  };
  const double normal = falling_root(normal_room, {length * capacity.bits, 1}, kPrecision);

  const auto largest_under = [&](long double ErrorBounds::*bound) {
    bool costs_too_much = false;
    const auto room = [&](double bits) {
      Allowance allowance(1e9);
      const std::vector<ErrorBounds> bounds = FiniteLengthBounds(sent_with(bits)).at({&hits, 1}, allowance);
      costs_too_much |= bounds.empty();
      return bounds.empty() ? 0 : room_below_target(bounds.front().*bound);
    };
    // One word always meets the target, and the root is the first size that does not.
    const double too_many =
        falling_root(room, {normal, 2, 0, length * std::log2(q) + 1 - std::log2(1 - target)}, kPrecision);
    const auto bits = static_cast<double>(length * sent_with(std::max(0.0, too_many - kPrecision)).rate());
    return costs_too_much ? std::nan("") : bits;
  };
  return {largest_under(&ErrorBounds::converse), largest_under(&ErrorBounds::rcu), normal};
}

}  // namespace fecsim
