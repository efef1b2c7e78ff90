#include "codes/polar/polar_code.hpp"

#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// Adds the precoder's bits, or takes them off again.
void precode(const Precoder& precoder, Rows bits, bool undoing) {
  constexpr size_t kReach = 16;
  Scratch scratch;
  const Rows due = scratch.zero_rows(bits.size() + kReach + 1);
  for (size_t i = 0; i < bits.size(); ++i) {
    const Row before = bits[i];
    if (precoder.adds[i]) bits[i] ^= due[i];
    for (unsigned rest = precoder.taps; rest != 0; rest &= rest - 1)
      due[i + 1 + std::countr_zero(rest)] ^= undoing ? bits[i] : before;
    for (unsigned rest = precoder.feedback; rest != 0; rest &= rest - 1) due[i + 1 + std::countr_zero(rest)] ^= due[i];
  }
}

// Fills in x around its free positions. Its second half is a word of the second half of the tree, and the sum of its
// halves is one of the first.
void complete(const PolarTree& tree, size_t node, Rows bits) {
  if (tree.nodes[node] == PolarTree::Node::frozen) std::ranges::fill(bits, Row{});
  if (tree.nodes[node] != PolarTree::Node::mixed) return;
  const Rows first = bits.first(bits.size() / 2);
  const Rows second = bits.last(bits.size() / 2);
  complete(tree, 2 * node + 1, second);
  xor_rows(first, second, first);
  complete(tree, 2 * node, first);
  xor_rows(first, second, first);
}

// A word weighs at least as much as the row of F^m at its first 1 in u.
Distance distance_of(const PolarLayout& layout) {
  const size_t lightest =
      size_t{1} << std::popcount(std::ranges::min(layout.places, {}, [](size_t row) { return std::popcount(row); }));
  return layout.crc || layout.tree.is_precoded() ? Distance{.proven = lightest} : Distance{.exact = lightest};
}

}  // namespace

void polar_transform(Rows bits) {
  const size_t half = bits.size() / 2;
  if (half == 0) return;
  if (half == 1) {
    bits[0] ^= bits[1];
    return;
  }
  polar_transform(bits.first(half));
  polar_transform(bits.last(half));
  xor_rows(bits.first(half), bits.last(half), bits.first(half));
}

PolarCode::PolarCode(PolarLayout layout)
    : DenseOnDemand({.n = layout.tree.n(), .k = layout.crc ? layout.crc->shape().k : layout.places.size()},
                    distance_of(layout)),
      layout_(std::move(layout)) {
  if (!has_crc() || &layout_.crc->unshifted() == layout_.crc.get()) return;
  PolarLayout linear = layout_;
  linear.crc = {layout_.crc, &layout_.crc->unshifted()};
  linear_ = std::make_unique<PolarCode>(std::move(linear));
}

void PolarCode::encode_batch(const Batch& messages, const Batch& words) const {
  Scratch scratch;
  const Batch carried = has_crc() ? scratch.batch(layout_.places.size(), 1) : messages;
  if (has_crc()) layout_.crc->encode_batch(messages, carried);
  std::ranges::fill(words.bits, Row{});
  scatter(carried, layout_.places, words);
  if (layout_.systematic) return complete(tree(), 1, words.bits);
  if (tree().is_precoded()) precode(tree().precoder, words.bits, false);
  polar_transform(words.bits);
}

Batch PolarCode::carried_by(ConstRows words, Scratch& scratch) const {
  const Batch carried = scratch.batch(layout_.places.size(), 1);
  const Rows bits = scratch.copy_of(words);
  if (!layout_.systematic) polar_transform(bits);
  if (tree().is_precoded()) precode(tree().precoder, bits, true);
  gather({.bits = bits}, layout_.places, carried);
  return carried;
}

void PolarCode::read_messages(const Batch& words, const Batch& messages) const {
  Scratch scratch;
  std::ranges::copy(carried_by(words.bits, scratch).bits.first(shape().k), messages.bits.begin());
}

Row PolarCode::passes_crc(ConstRows words) const {
  if (!has_crc()) return Row::filled(true);
  Scratch scratch;
  const Batch carried = carried_by(words, scratch);
  const Batch expected = scratch.batch(carried.length(), 1);
  layout_.crc->encode_batch(carried.slice(0, shape().k), expected);
  xor_rows(carried.bits, expected.bits, expected.bits);
  return ~or_all(expected.bits);
}

std::vector<Fact> PolarCode::facts() const {
  const Positions frozen = complement(layout_.places, shape().n);
  return {{"frozen", Word(frozen.begin(), frozen.end())}};
}

}  // namespace fecsim
