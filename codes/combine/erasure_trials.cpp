#include "codes/combine/erasure_trials.hpp"

#include "codes/decoders/radius.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// Erases what is no more reliable than `level`, and returns the lanes in which that is something new.
Row erase_up_to(size_t level, const Batch& words, const Batch& reliabilities, const Batch& trial) {
  Row changed{};
  for (size_t i = 0; i < trial.erased.size(); ++i) {
    const Row erased = at_most(reliabilities.symbol(i), level);
    changed |= erased ^ trial.erased[i];
    trial.erased[i] = erased;
    for (size_t bit = i * words.width; bit < (i + 1) * words.width; ++bit) trial.bits[bit] = words.bits[bit] & ~erased;
  }
  return changed;
}

void cost_of(const Batch& trial, const Batch& words, const Batch& reliabilities, Rows cost) {
  Scratch scratch;
  const Rows changed = wrong_symbols({.bits = words.bits, .width = words.width}, trial.bits, scratch);
  const Rows terms = scratch.rows(changed.size());
  const Rows count = scratch.rows(std::bit_width(changed.size()));
  std::ranges::fill(cost, Row{});
  for (size_t place = 0; place < reliabilities.width; ++place) {
    for (size_t i = 0; i < terms.size(); ++i) terms[i] = changed[i] & reliabilities.symbol(i)[place];
    count_by_lane(terms, count);
    add_by_lane(count, cost.subspan(place));
  }
}

}  // namespace

Row best_of_erasure_trials(const Decoder& decoder, const Batch& words, const Batch& reliabilities, size_t most) {
  const size_t n = words.length();
  Scratch scratch;
  const Batch trial{.bits = scratch.rows(words.bits.size()), .width = words.width, .erased = scratch.zero_rows(n)};
  const Rows best = scratch.copy_of(words.bits);
  const Rows least = scratch.zero_rows(std::bit_width(n) + reliabilities.width);
  const Rows cost = scratch.rows(least.size());
  const Rows difference = scratch.rows(least.size());
  const Rows failed = scratch.rows(1);
  Row found{};
  Row open = Row::filled(true);
  for (size_t level = 0; level < most && open.any(); ++level) {
    const Row changed = erase_up_to(level, words, reliabilities, trial);
    Row all_erased = Row::filled(true);
    for (const Row& row : trial.erased) all_erased &= row;
    open &= ~all_erased;
    if (level > 0 && !(changed & open).any()) continue;
    check_for_stop();
    decoder.decode_batch(trial, failed);
    cost_of(trial, words, reliabilities, cost);
    const Row better = open & ~failed[0] & (~found | subtract_by_lane(cost, least, difference));
    copy_lanes(better, trial.bits, best);
    copy_lanes(better, cost, least);
    found |= better;
    open &= ~found | or_all(least);
  }
  std::ranges::copy(best, words.bits.begin());
  return ~found;
}

Row subtract_by_lane(ConstRows a, ConstRows b, Rows difference) {
  Row borrow{};
  for (size_t i = 0; i < difference.size(); ++i) {
    const Row unequal = a[i] ^ b[i];
    const Row next = select(unequal, b[i], borrow);
    difference[i] = unequal ^ borrow;
    borrow = next;
  }
  return borrow;
}

}  // namespace fecsim
