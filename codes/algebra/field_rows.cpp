#include "codes/algebra/field_rows.hpp"

#include "codes/core/scratch.hpp"
#include "codes/simd/binary_field.hpp"
#include "codes/simd/prime_field.hpp"
#include "codes/simd/rows.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

// Rows suit characteristic 2 alone. Other fields work on one number a lane, between transpositions.
using Numbers = PerLane<uint32_t>;

// It is built in place, since a returned one would be copied.
struct NumbersAt : Numbers {
  NumbersAt(const Field& field, ConstRows symbols, size_t index) {  // NOLINT(*-member-init)
    rows_to_values(symbols.subspan(index * field.width(), field.width()), *this);
  }
};

void add_product(const Field& field, const Numbers& a, const Numbers& b, Numbers& sum) {
  if (field.m() == 1) return add_product_modulo(field.p(), a, b, sum);
  for (size_t slot = 0; slot < kLanes; ++slot)
    sum.slots[slot] = field.add(sum.slots[slot], field.multiply(a.slots[slot], b.slots[slot]));
}

void add_multiple(const Field& field, ConstRows a, Symbol factor, ConstRows b, Rows out) {
  Numbers factors;
  factors.slots.fill(factor);
  for (size_t i = 0; i * field.width() < out.size(); ++i) {
    NumbersAt sum(field, a, i);
    add_product(field, factors, NumbersAt(field, b, i), sum);
    values_to_rows(sum, out.subspan(i * field.width(), field.width()));
  }
}

Symbol low_terms(const Field& field) { return field.multiply(field.q() / 2, field.m() == 1 ? 1 : 2); }

}  // namespace

void set_in_every_lane(Symbol value, Rows symbol) {
  size_t place = symbol.size();
  for (Row& bit : symbol) bit = Row::filled((value >> --place & 1) != 0);
}

void add_rows(const Field& field, ConstRows a, ConstRows b, Rows sum) {
  field.p() == 2 ? xor_rows(a, b, sum) : add_multiple(field, a, 1, b, sum);
}

void subtract_rows(const Field& field, ConstRows a, ConstRows b, Rows difference) {
  field.p() == 2 ? xor_rows(a, b, difference) : add_multiple(field, a, field.negate(1), b, difference);
}

void multiply_rows(const Field& field, ConstRows a, ConstRows b, Rows product) {
  if (field.p() == 2) return multiply_polynomials({field.m(), low_terms(field)}, a, b, product);
  NumbersAt factors(field, a, 0);
  for (size_t i = 0; i * field.width() < product.size(); ++i) {
    if (i > 0 && a.size() > field.width()) factors = NumbersAt(field, a, i);
    Numbers products{};
    add_product(field, factors, NumbersAt(field, b, i), products);
    values_to_rows(products, product.subspan(i * field.width(), field.width()));
  }
}

void dot_rows(const Field& field, ConstRows a, ConstRows b, Rows sum) {
  if (field.p() == 2) return dot_polynomials({field.m(), low_terms(field)}, a, b, sum);
  Numbers sums{};
  for (size_t i = 0; i * field.width() < a.size(); ++i)
    add_product(field, NumbersAt(field, a, i), NumbersAt(field, b, i), sums);
  values_to_rows(sums, sum);
}

// Montgomery's trick: 1/a = b/(ab), so pairing up halves the inversions, at three products a symbol in all.
// The last symbol is raised to the power q - 2.
void invert_rows(const Field& field, Rows symbols) {
  const size_t width = field.width();
  Scratch scratch;
  if (symbols.size() <= width) {
    const Rows base = scratch.copy_of(symbols);
    for (size_t place = std::bit_width(field.q() - 2); place > 1 && !symbols.empty(); --place) {
      multiply_rows(field, symbols, symbols, symbols);
      if (((field.q() - 2) >> (place - 2) & 1) != 0) multiply_rows(field, base, symbols, symbols);
    }
    return;
  }
  const size_t half = symbols.size() / width / 2 * width;
  const Rows first = symbols.first(half);
  const Rows second = symbols.subspan(half, half);
  const Rows odd_one = symbols.subspan(2 * half);
  const Rows pairs = scratch.rows(half + odd_one.size());
  multiply_rows(field, first, second, pairs.first(half));
  std::ranges::copy(odd_one, pairs.subspan(half).begin());
  invert_rows(field, pairs);
  std::ranges::copy(pairs.subspan(half), odd_one.begin());
  std::ranges::swap_ranges(first, second);
  multiply_rows(field, pairs.first(half), first, first);
  multiply_rows(field, pairs.first(half), second, second);
}

}  // namespace fecsim
