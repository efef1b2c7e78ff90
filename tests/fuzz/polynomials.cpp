#include "sim/experiment/polynomials.hpp"
#include "tests/fuzz/targets.hpp"

namespace fecsim::fuzz {

void polynomials(std::string_view input) {
  using namespace experiment;
  const Coefficients read = read_polynomial(input.starts_with('[') ? parse_json(input) : Json{std::string(input)}, "");
  require("a polynomial's own text reads back as it",
          [&] { return read_polynomial(polynomial_json(read), "").lowest_first == read.lowest_first; });
}

}  // namespace fecsim::fuzz
