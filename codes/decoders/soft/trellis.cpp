// This is the syndrome trellis less its dead ends. It is built from a basis in which no two rows start, or end, at
// the same position: a state is then the coefficients of the rows that have started and not yet ended.
#include "codes/decoders/soft/trellis.hpp"

#include "codes/algebra/packed_bits.hpp"
#include "codes/decoders/soft/reliability.hpp"

namespace fecsim {
namespace {

constexpr size_t kMostGeneratorBits = size_t{1} << 24;
constexpr size_t kMostStateBits = 18;
constexpr size_t kMostStates = size_t{1} << 22;
constexpr size_t kNone = SIZE_MAX;

size_t first_one(std::span<const uint64_t> row) {
  size_t limb = 0;
  while (row[limb] == 0) ++limb;
  return 64 * limb + std::countr_zero(row[limb]);
}

size_t last_one(std::span<const uint64_t> row) {
  size_t limb = row.size() - 1;
  while (row[limb] == 0) --limb;
  return 64 * limb + 63 - std::countl_zero(row[limb]);
}

// Adds earlier-placed rows to `row` until the position that `edge_of` gives is free, and places it there.
void place(PackedBits& basis, size_t row, Positions& row_at, size_t (*edge_of)(std::span<const uint64_t>)) {
  while (row_at[edge_of(basis[row])] != kNone) xor_limbs(basis[row], basis[row_at[edge_of(basis[row])]], basis[row]);
  row_at[edge_of(basis[row])] = row;
}

PackedBits binary_basis(const LinearCode& code) {
  const size_t width = code.shape().width();
  Word image(code.shape().n * width);
  PackedBits basis(code.shape().k * width, image.size());
  for (size_t row = 0; row < code.shape().k * width; ++row) {
    Word information(code.shape().k);
    information[row / width] = Symbol{1} << row % width;
    const Word word = code.form().encode(information);
    for (size_t bit = 0; bit < image.size(); ++bit) image[bit] = bit_of(word, width, bit) ? 1 : 0;
    basis.set(row, image);
  }
  return basis;
}

}  // namespace

std::optional<Trellis> minimal_trellis(const LinearCode& code) {
  const size_t n = code.shape().n * code.shape().width();
  const size_t k = code.shape().k * code.shape().width();
  if (n * k > kMostGeneratorBits) return std::nullopt;
  PackedBits basis = binary_basis(code);
  Positions starting(n, kNone);
  Positions ending(n, kNone);
  for (size_t row = 0; row < k; ++row) place(basis, row, starting, first_one);
  // A row only takes in rows that start after it, so it keeps its start.
  for (size_t i = n; i-- > 0;) {
    if (starting[i] != kNone) place(basis, starting[i], ending, last_one);
  }

  Trellis trellis{.states = {}, .starts = {0}};
  Positions active;  // bit j of a state is the coefficient of row active[j]
  for (size_t i = 0; i < n; ++i) {
    const uint32_t old_bits = (1U << active.size()) - 1;
    if (starting[i] != kNone) active.push_back(starting[i]);
    uint32_t column = 0;
    for (size_t j = 0; j < active.size(); ++j) column |= basis.at(active[j], i) << j;
    const auto ended = std::ranges::find(active, ending[i]);
    const uint32_t below_ended = (1U << (ended - active.begin())) - 1;
    const uint32_t ended_bit = ended == active.end() ? 0 : below_ended + 1;
    if (ended_bit != 0) active.erase(ended);

    const uint32_t count = 1U << active.size();
    if (active.size() > kMostStateBits || trellis.states.size() + count > kMostStates) return std::nullopt;
    const auto branch = [&](uint32_t rows) { return 2 * (rows & old_bits) + std::popcount(rows & column) % 2; };
    for (uint32_t state = 0; state < count; ++state) {
      const uint32_t rows = (state & below_ended) | (state & ~below_ended) << 1;
      trellis.states.push_back({branch(rows), branch(rows | ended_bit)});
    }
    trellis.starts.push_back(trellis.states.size());
    trellis.widest = std::max<size_t>(trellis.widest, count);
  }
  return trellis;
}

}  // namespace fecsim
