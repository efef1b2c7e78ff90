// Hadamard codes: the rows of a Hadamard matrix H and of -H, with +1 as 0.
#include "codes/algebra/linear_code.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/hadamard_transform.hpp"

namespace fecsim {
namespace {

// Row j of Sylvester's matrix has the bit <j, x> at position x, so the code is the affine functions of x.
class SylvesterCode : public LinearCode {
 public:
  explicit SylvesterCode(size_t n)
      : LinearCode(SystematicForm::from_generator(Field::binary(), affine_functions(n)), {.exact = n / 2}) {}

  std::unique_ptr<Decoder> own_nearest_decoder() const override { return hadamard_transform_decoder(*this); }

 private:
  static Matrix affine_functions(size_t n) {
    Matrix functions(std::bit_width(n), n);
    for (size_t i = 0; i < functions.rows(); ++i) {
      for (size_t x = 0; x < n; ++x) functions[i][x] = (x + n) >> i & 1;
    }
    return functions;
  }
};

std::unique_ptr<Code> make(Arguments& arguments) {
  const size_t n = arguments.count("n");
  if (!std::has_single_bit(n)) {
    arguments.refuse("n", "{} is no power of two; nearest are {} and {}", n, std::bit_floor(n), std::bit_ceil(n));
  }
  return std::make_unique<SylvesterCode>(n);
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
