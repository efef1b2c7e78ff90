// Wozencraft's ensemble, and Justesen's codes, which use every member of it as an inner code.
#include "codes/analysis/minimum_distance.hpp"
#include "codes/combine/concatenation.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/named.hpp"
#include "codes/families/alphabet.hpp"

namespace fecsim {

CodeFamily reed_solomon_family();

namespace {

// The words (a, alpha a), each half highest bit first, less the last `drop` bits.
std::unique_ptr<LinearCode> wozencraft_code(const Field& field, Symbol alpha, size_t drop) {
  const size_t m = field.m();
  Matrix parity(m, m - drop);
  for (size_t i = 0; i < m; ++i) {
    const Symbol product = field.multiply(alpha, Symbol{1} << (m - 1 - i));
    for (size_t j = 0; j < m - drop; ++j) parity[i][j] = product >> (m - 1 - j) & 1;
  }
  auto code = std::make_unique<LinearCode>(SystematicForm(LinearMap(Field::binary(), parity)));
  look_for_distance(*code);
  return code;
}

Layer bounded_layer(const std::shared_ptr<const Code>& code) {
  return {code, [code] { return bounded_decoder(*code); }};
}

std::unique_ptr<Code> make_wozencraft(Arguments& arguments) {
  const Field field = field_from(arguments, size_t{1} << arguments.count("m"));
  const size_t alpha = arguments.count("alpha");
  if (alpha >= field.q()) {
    arguments.refuse("alpha", "{} is not in GF({}); the most is {}", alpha, field.q(), field.q() - 1);
  }
  return wozencraft_code(field, static_cast<Symbol>(alpha), 0);
}

std::unique_ptr<Code> make_justesen(Arguments& arguments) {
  const Field field = field_from(arguments, size_t{1} << arguments.count("m"));
  const size_t drop = arguments.count("drop");
  if (drop >= field.m()) {
    arguments.refuse("drop", "{} leaves the inner codes no check bit; the most is {}", drop, field.m() - 1);
  }
  Arguments outer(arguments.place());
  outer.set("q", static_cast<int64_t>(field.q()));
  outer.set("k", arguments.integer("k"));
  outer.set("field_poly", arguments.value("field_poly"));
  const Layer reed_solomon = bounded_layer(reed_solomon_family().make(outer));
  std::vector<Layer> inner;
  for (size_t j = 0; j + 1 < field.q(); ++j) {
    inner.push_back(bounded_layer(wozencraft_code(field, field.exp(static_cast<int64_t>(j)), drop)));
  }
  return concatenated_code({reed_solomon, std::move(inner), 1}, "gmd");
}

}  // namespace

CodeFamily wozencraft_family() {
  return {{.name = "wozencraft",
           .summary = "The binary [2m, m] code of the words (a, alpha a), for a in GF(2^m).",
           .parameters = {Parameter::integer("m", "bits a field element", 2, 16),
                          Parameter::integer("alpha", "the multiplier, with its coefficients as bits", 0, 65535),
                          field_poly_parameter()},
           .example = R"({"type": "wozencraft", "m": 4, "alpha": 7})"},
          make_wozencraft};
}

CodeFamily justesen_family() {
  return {
      {.name = "justesen",
       .summary = "The Reed-Solomon code of length 2^m - 1, with symbol j sent as the bits of (a, alpha^j a), where "
                  "alpha generates the field.",
       .parameters = {Parameter::integer("m", "bits an outer symbol", 2, 10),
                      Parameter::integer("k", "outer message length", 1, 1023),
                      Parameter::integer("drop", "last bits left out of each inner word", 0, 9).defaults_to(0),
                      field_poly_parameter()},
       .example = R"({"type": "justesen", "m": 4, "k": 5})"},
      make_justesen};
}

}  // namespace fecsim
