#include "codes/decoders/message_lookup.hpp"

#include "codes/core/scratch.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {

Matrix MessageLookup::images_of_bits(const LinearCode& code) {
  const size_t n = code.shape().n;
  Scratch scratch;
  const Batch units{.bits = scratch.zero_rows(n)};
  for (size_t i = 0; i < n; ++i) units.bits[i].flip(i);
  const Batch images = scratch.batch(n, 1);
  code.form().syndrome_batch(units, images.slice(0, code.redundancy()));
  code.read_messages(units, images.slice(code.redundancy(), code.shape().k));
  Matrix matrix(n, n);
  for (size_t i = 0; i < n; ++i) std::ranges::copy(images.word(i), matrix[i].begin());
  return matrix;
}

MessageLookup::MessageLookup(const LinearCode& code, const CosetTable& table, const Matrix& images)
    : reading_(code.field(), images), changes_(code.redundancy(), code.shape().k + 1, [&](uint32_t key) -> Positions {
        const uint32_t leader = table.find(key);
        if (leader == CosetTable::kNone) return {code.shape().k};
        Positions changed;
        for (size_t bit = 0; bit < code.shape().k; ++bit) {
          Symbol sum = 0;
          table.for_each_error(leader,
                               [&](size_t position, Symbol) { sum ^= images[position][code.redundancy() + bit]; });
          if (sum != 0) changed.push_back(bit);
        }
        return changed;
      }) {}

void MessageLookup::decode(const Batch& words, const Output& output) const {
  const size_t n = words.bits.size();
  const size_t k = output.messages.bits.size();
  Row room[2 * 64];
  const Rows images(room, n);
  const Rows changes(room + n, k + 1);
  reading_.apply(words, {.bits = images});
  changes_.apply(images.first(n - k), changes);
  xor_rows(images.last(k), changes, output.messages.bits);
  output.failed[0] = changes.back();
}

}  // namespace fecsim
