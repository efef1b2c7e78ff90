// Golay's perfect code, and its extension by a symbol that makes the sum zero.
#include "codes/algebra/linear_code.hpp"
#include "codes/core/family.hpp"

namespace fecsim {
namespace {

std::unique_ptr<Code> make(Arguments& arguments) {
  const Field& field = Field::binary();
  const Word polynomial{1, 1, 0, 0, 0, 1, 1, 1, 0, 1, 0, 1};  // 0xC75, highest power first
  const size_t n = 23;
  const size_t d = 7;
  const size_t extra = arguments.flag("extended") ? 1 : 0;

  Matrix generator(n + 1 - polynomial.size(), n + extra);
  for (size_t shift = 0; shift < generator.rows(); ++shift) {
    std::ranges::copy(polynomial, generator[shift].subspan(shift).begin());
    if (extra == 0) continue;
    for (const Symbol symbol : polynomial) generator[shift][n] = field.subtract(generator[shift][n], symbol);
  }
  return std::make_unique<LinearCode>(SystematicForm::from_generator(field, generator), Distance{.exact = d + extra});
}

}  // namespace

CodeFamily golay_family() {
  return {{.name = "golay",
           .summary = "The perfect [23,12,7] code, cyclic with generator 0xC75, or its extension [24,12,8]. The "
                      "message comes first.",
           .parameters = {Parameter::flag("extended", "add a last symbol that makes the sum zero"),
                          Parameter::integer("q", "alphabet size", 2, 2).defaults_to(2)},
           .example = R"({"type": "golay", "extended": true})"},
          make};
}

}  // namespace fecsim
