#include "channels/random_stream.hpp"

#include "channels/flip_pair.hpp"
#include "channels/philox.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/random_pair.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// Below this, jumping from hit to hit is cheaper than comparing digits.
constexpr double kSparse = 1.0 / 64;

// The lanes whose symbol is at least `bound`.
Row at_least(ConstRows symbol, uint64_t bound) {
  Row lanes = Row::filled(bound >> symbol.size() == 0);
  if (!lanes.any()) return lanes;
  for (size_t place = 0; place < symbol.size(); ++place) {
    const Row& digit = symbol[symbol.size() - 1 - place];
    lanes = (bound >> place & 1) != 0 ? lanes & digit : lanes | digit;
  }
  return lanes;
}

}  // namespace

RandomStream::RandomStream(const StreamKey& key) : batch_(key.batch) {
  seed_generator(philox({key.batch, kStreamVersion, 0, 0}, {key.seed, key.point}), generator_);
}

void RandomStream::fill(Rows rows) { draw_uniform(generator_, rows); }

void RandomStream::flip(double p, Rows rows) {
  if (p > 1 - kSparse) {
    for (Row& row : rows) row = ~row;
    p = 1 - p;
  }
  if (p >= kSparse) {
    flip_by_digits(generator_, p, rows);
  } else if (p > 0) {
    flip_by_gaps(generator_, p, rows);
  }
}

void flip_pair(double p, RandomStream& first, Rows first_rows, RandomStream& second, Rows second_rows) {
  if (p >= kSparse && p <= 1 - kSparse)
    return flip_pair_by_digits({&first.generator(), &second.generator()}, p, {first_rows, second_rows});
  first.flip(p, first_rows);
  second.flip(p, second_rows);
}

void RandomStream::draw(double p, Rows rows) {
  std::ranges::fill(rows, Row{});
  flip(p, rows);
}

void RandomStream::draw_symbol(uint64_t q, const Row& among, Rows symbol) {
  Scratch scratch;
  const Rows candidate = scratch.rows(symbol.size());
  for (Row open = among; open.any(); open &= at_least(candidate, q)) {
    fill(candidate);
    copy_lanes(open, candidate, symbol);
  }
}

uint32_t RandomStream::next_piece() {
  if (spare_pieces_ == 0) {
    fill({&spare_, 1});
    spare_pieces_ = 2 * Row::kLimbs;
  }
  --spare_pieces_;
  return static_cast<uint32_t>(spare_.limbs[spare_pieces_ / 2] >> spare_pieces_ % 2 * 32);
}

double RandomStream::uniform() {
  const uint64_t high = next_piece();
  return static_cast<double>(high << 21 | next_piece() >> 11) * 0x1p-53;
}

// Lemire's method: scale to the bound, and reject the few draws that would favour some results.
uint32_t RandomStream::below(uint32_t bound) {
  while (true) {
    const uint64_t scaled = uint64_t{next_piece()} * bound;
    const auto fraction = static_cast<uint32_t>(scaled);
    if (fraction >= bound || fraction >= (0 - bound) % bound) return scaled >> 32;
  }
}

}  // namespace fecsim
