// Hadamard codes: the rows of a Hadamard matrix H and of -H, with +1 as 0.
#include "codes/core/family.hpp"
#include "codes/families/reed_muller.hpp"

namespace fecsim {
namespace {

std::unique_ptr<Code> make(Arguments& arguments) {
  const size_t n = arguments.count("n");
  if (!std::has_single_bit(n)) {
    arguments.refuse("n", "{} is no power of two; nearest are {} and {}", n, std::bit_floor(n), std::bit_ceil(n));
  }
  // Row j of Sylvester's matrix has the bit <j, x> at position x, so the code is the affine functions of x.
  return reed_muller_code(Field::binary(), 1, std::countr_zero(n));
}

}  // namespace

CodeFamily hadamard_family() {
  return {{.name = "hadamard",
           .summary = "The 2n rows of Sylvester's Hadamard matrix and its negative, at distance n/2. "
                      "The message stands at positions 0, 1, 2, 4, 8...",
           .parameters = {Parameter::integer("n", "length, a power of two", 2, kMaxLength)},
           .example = R"({"type": "hadamard", "n": 16})"},
          make};
}

}  // namespace fecsim
