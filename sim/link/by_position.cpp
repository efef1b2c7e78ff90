#include "sim/link/by_position.hpp"

#include "codes/core/scratch.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {

const Coupled* coupled_within(const Code& code) {
  const Wrapper* wrapper = code.wrapper();
  if (wrapper == nullptr) return as_coupled(code);
  return wrapper->as_sent() == nullptr && wrapper->inner().shape().k == code.shape().k
             ? coupled_within(wrapper->inner())
             : nullptr;
}

void count_at_position(size_t position, ConstRows wrong, const Row& lanes, Counters* counters) {
  if (counters == nullptr) return;
  if (const uint64_t errors = count_moments(wrong, lanes).sum; errors > 0)
    counters->named(kErrorsByPosition).words[position] += errors;
}

void count_by_position(const Coupled::Layout& layout, ConstRows sent, ConstRows delivered, const Row& lanes,
                       Counters* counters) {
  for (size_t first = 0, position = 0; first < sent.size(); position = (position + 1) % layout.counted()) {
    Scratch scratch;
    const Rows wrong = scratch.rows(layout.message_length(position));
    xor_rows(sent.subspan(first, wrong.size()), delivered.subspan(first, wrong.size()), wrong);
    count_at_position(position, wrong, lanes, counters);
    first += wrong.size();
  }
}

}  // namespace fecsim
