// Golay's two perfect codes, and their extensions by a symbol that makes the sum zero.
#include "codes/algebra/linear_code.hpp"
#include "codes/core/family.hpp"

namespace fecsim {
namespace {

std::unique_ptr<Code> make_golay(Arguments& arguments) {
  const Field& field = Field::of(arguments.count("q"));
  const bool binary = field.q() == 2;
  // Highest power first.
  const Word polynomial = binary ? Word{1, 1, 0, 0, 0, 1, 1, 1, 0, 1, 0, 1} : Word{1, 1, 2, 1, 0, 2};
  const size_t n = binary ? 23 : 11;
  const size_t d = binary ? 7 : 5;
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
           .summary =
               "The perfect [23,12,7] code or the ternary [11,6,5], or their extensions [24,12,8] and [12,6,6]. "
               "The perfect ones are cyclic with generators 0xC75 and x^5+x^4+2x^3+x^2+2, and the message comes first.",
           .parameters = {Parameter::flag("extended", "add a last symbol that makes the sum zero"),
                          Parameter::integer("q", "alphabet size", 2, 3).defaults_to(2)},
           .example = R"({"type": "golay", "extended": true})"},
          make_golay};
}

}  // namespace fecsim
