#include "codes/combine/parts.hpp"

#include <cmath>

#include "codes/algebra/linear_code.hpp"
#include "codes/core/error.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {

void require_alike(const Parts& parts) {
  const Code& first = *parts.front().code();
  for (const Part& part : parts) {
    const Shape& shape = part.code()->shape();
    at_place(part.place(), [&] {
      if (shape.words_per_trial > 1)
        refuse("this sends {} words together; interleave the whole instead", shape.words_per_trial);
      if (shape.metric != Metric::hamming || shape.issued != 0)
        refuse("this code cannot be a part: it has its own metric, or skips messages");
      if (shape.q != first.shape().q)
        refuse("this code has q = {}, but {} has q = {}", shape.q, parts.front().place(), first.shape().q);
      if (all_linear({part, parts.front()}) && !(as_linear(*part.code())->field() == as_linear(first)->field())) {
        refuse("this code's field_poly differs from that of {}", parts.front().place());
      }
    });
  }
}

size_t require_length(size_t n) {
  if (n > kMaxLength) refuse("these parts make a length of {}, and the limit is {}", n, kMaxLength);
  return n;
}

bool all_linear(const Parts& parts) {
  return std::ranges::all_of(parts, [](const Part& part) { return as_linear(*part.code()) != nullptr; });
}

Distance combined_distance(const Distance& a, const Distance& b, const std::function<size_t(size_t, size_t)>& combine) {
  Distance distance{.proven = combine(a.at_least(), b.at_least()), .declared = a.declared || b.declared};
  if (a.exact && b.exact) distance.exact = distance.proven;
  if ((a.designed || b.designed) && a.for_decoding() && b.for_decoding())
    distance.designed = combine(*a.for_decoding(), *b.for_decoding());
  return distance;
}

uint32_t message_count(const Shape& shape) {
  const double count = std::pow(static_cast<double>(shape.message_q), static_cast<double>(shape.k));
  if (count > UINT32_MAX)
    refuse("a code whose messages are numbers can have at most {} words, not {:.3g}", UINT32_MAX, count);
  return std::llround(count);
}

PerLane<uint32_t> numbers_of(const Batch& messages, const Shape& shape) {
  PerLane<uint32_t> numbers{};
  PerLane<uint32_t> digits;
  for (size_t i = 0; i < shape.k; ++i) {
    rows_to_values(messages.symbol(i), digits);
    for (size_t slot = 0; slot < kLanes; ++slot)
      numbers.slots[slot] = numbers.slots[slot] * shape.message_q + digits.slots[slot];
  }
  return numbers;
}

void set_messages_numbered(const PerLane<uint32_t>& numbers, const Shape& shape, const Batch& messages) {
  if (shape.k == 1 || (std::has_single_bit(shape.message_q) && messages.bits.size() <= 32))
    return values_to_rows(numbers, messages.bits);
  PerLane<uint32_t> rest = numbers;
  PerLane<uint32_t> digits;
  for (size_t i = shape.k; i-- > 0;) {
    for (size_t slot = 0; slot < kLanes; ++slot) {
      digits.slots[slot] = rest.slots[slot] % shape.message_q;
      rest.slots[slot] /= shape.message_q;
    }
    values_to_rows(digits, messages.symbol(i));
  }
}

}  // namespace fecsim
