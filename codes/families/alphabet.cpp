#include "codes/families/alphabet.hpp"

#include "codes/algebra/prime_polynomials.hpp"

namespace fecsim {
namespace {

Word elements(const Field& field, const Integers& integers, const Arguments& arguments, const std::string& name) {
  Word word;
  for (const int64_t integer : integers) {
    const auto size = static_cast<size_t>(std::abs(integer));
    if (size >= field.q())
      arguments.refuse(name, "{} is not in GF({}), whose elements run from 0 to {}", integer, field.q(), field.q() - 1);
    word.push_back(integer < 0 ? field.negate(size) : size);
  }
  return word;
}

// The next one in counting order, which wraps round.
Polynomial next_irreducible(size_t p, Polynomial modulus) {
  do {
    for (size_t i = 0; i + 1 < modulus.size() && ++modulus[i] == p; ++i) modulus[i] = 0;
  } while (!is_irreducible(p, modulus));
  return modulus;
}

}  // namespace

std::vector<Parameter> with_field(std::vector<Parameter> parameters) {
  parameters.push_back(Parameter::integer("q", "alphabet size, a power of a prime", 2, Field::kMaxSize).defaults_to(2));
  parameters.push_back(Parameter::polynomial("field_poly", "irreducible polynomial that defines the field").optional());
  return parameters;
}

Field field_from(Arguments& arguments) { return field_from(arguments, arguments.count("q")); }

Field field_from(Arguments& arguments, size_t size) {
  const Field& usual = *at_place(arguments.place_of("q"), [&] { return &Field::of(size); });
  if (!arguments.has("field_poly")) {
    if (usual.m() > 1) arguments.set("field_poly", Coefficients{{usual.modulus().begin(), usual.modulus().end()}});
    return usual;
  }
  const Polynomial modulus = polynomial_over(Field::of(usual.p()), arguments, "field_poly");
  if (modulus.size() != usual.m() + 1 || modulus.back() != 1) {
    arguments.refuse("field_poly",
                     "GF({}) needs a monic polynomial of degree {}, top term included, such as {}; this is {}", size,
                     usual.m(), polynomial_text(usual.modulus()), polynomial_text(modulus));
  }
  if (!is_irreducible(usual.p(), modulus)) {
    arguments.refuse("field_poly", "{} is reducible over GF({}), so it defines no field; the next that does is {}",
                     polynomial_text(modulus), usual.p(), polynomial_text(next_irreducible(usual.p(), modulus)));
  }
  return modulus == usual.modulus() ? usual : Field(usual.p(), modulus);
}

Word symbols_over(const Field& field, Arguments& arguments, const std::string& name) {
  Word word = elements(field, arguments.integers(name), arguments, name);
  arguments.set(name, Integers(word.begin(), word.end()));
  return word;
}

Polynomial polynomial_over(const Field& field, Arguments& arguments, const std::string& name) {
  Polynomial polynomial = elements(field, arguments.polynomial(name).lowest_first, arguments, name);
  arguments.set(name, Coefficients{{polynomial.begin(), polynomial.end()}});
  return polynomial;
}

const Matrix& matrix_over(const Field& field, const Arguments& arguments, const std::string& name) {
  const Matrix& matrix = arguments.matrix(name);
  for (size_t i = 0; i < matrix.rows(); ++i) {
    for (size_t j = 0; j < matrix.columns(); ++j) {
      if (matrix[i][j] < field.q()) continue;
      arguments.refuse(name, "row {}, column {} holds {}, but with q = {} symbols run from 0 to {}", i + 1, j + 1,
                       matrix[i][j], field.q(), field.q() - 1);
    }
  }
  return matrix;
}

}  // namespace fecsim
