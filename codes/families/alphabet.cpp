#include "codes/families/alphabet.hpp"

#include "codes/algebra/prime_polynomials.hpp"
#include "codes/core/remark.hpp"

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
  parameters.push_back(field_poly_parameter());
  return parameters;
}

Parameter field_poly_parameter() {
  return Parameter::polynomial("field_poly", "irreducible polynomial that defines the field").optional();
}

Parameter extension_degree_parameter() { return Parameter::integer("m", "degree of the extension field", 1, 16); }

std::optional<size_t> size_implied_by_field_poly(const Arguments& arguments) {
  if (!arguments.has("field_poly")) return std::nullopt;
  const Integers& coefficients = arguments.polynomial("field_poly").lowest_first;
  const bool is_binary = std::ranges::all_of(coefficients, [](int64_t c) { return c == 0 || c == 1; });
  return is_binary && coefficients.size() > 2 ? tabulated_size(2, coefficients.size() - 1) : std::nullopt;
}

Field field_from(Arguments& arguments) {
  if (const std::optional<size_t> size = size_implied_by_field_poly(arguments); size && arguments.count("q") == 2) {
    remark(arguments.place_of("field_poly"), fmt::format("its degree makes the alphabet GF({})", *size));
    arguments.set("q", static_cast<int64_t>(*size));
  }
  return field_from(arguments, arguments.count("q"));
}

Field field_from(Arguments& arguments, size_t size) {
  const Field& usual = *at_place(arguments.place_of("q"), [&] { return &Field::of(size); });
  const Polynomial modulus = modulus_from(arguments, usual.p(), usual.modulus());
  return modulus == usual.modulus() ? usual : Field(usual.p(), modulus);
}

Polynomial modulus_from(Arguments& arguments, size_t p, const Polynomial& usual) {
  const size_t m = usual.size() - 1;
  if (!arguments.has("field_poly")) {
    if (m > 1) arguments.set("field_poly", Coefficients{{usual.begin(), usual.end()}});
    return usual;
  }
  Polynomial modulus = polynomial_over(Field::of(p), arguments, "field_poly");
  if (modulus.size() != m + 1 || modulus.back() != 1) {
    const std::optional<size_t> size = tabulated_size(p, m);
    arguments.refuse(
        "field_poly", "GF({}) needs a monic polynomial of degree {}, top term included, such as {}; this is {}",
        size ? std::to_string(*size) : fmt::format("{}^{}", p, m), m, polynomial_text(usual), polynomial_text(modulus));
  }
  if (!is_irreducible(p, modulus)) {
    arguments.refuse("field_poly", "{} is reducible over GF({}), so it defines no field; the next that does is {}",
                     polynomial_text(modulus), p, polynomial_text(next_irreducible(p, modulus)));
  }
  return modulus;
}

Field subfield_from(Arguments& arguments) {
  const Field& usual = *at_place(arguments.place_of("q"), [&] { return &Field::of(arguments.count("q")); });
  const bool applies =
      arguments.has("field_poly") && arguments.polynomial("field_poly").lowest_first.size() == usual.m() + 1;
  return applies ? field_from(arguments) : usual;
}

Extension extension_from(Arguments& arguments) {
  const Field small = subfield_from(arguments);
  size_t m = arguments.count("m");
  if (const std::optional<size_t> size = tabulated_size(small.q(), m)) return {small, field_from(arguments, *size)};
  while (!tabulated_size(small.q(), m)) --m;
  arguments.refuse("m", "GF({}^{}) has more than {} elements; the most is m = {}", small.q(), arguments.count("m"),
                   Field::kMaxSize, m);
}

Word symbols_over(const Field& field, Arguments& arguments, const std::string& name) {
  Word word = elements(field, arguments.integers(name), arguments, name);
  arguments.set(name, Integers(word.begin(), word.end()));
  return word;
}

Word distinct_symbols_over(const Field& field, Arguments& arguments, const std::string& name) {
  Word points = symbols_over(field, arguments, name);
  std::vector<bool> seen(field.q());
  for (const Symbol point : points) {
    if (seen[point])
      arguments.refuse(name, "{} appears twice; the points must be distinct in GF({})", point, field.q());
    seen[point] = true;
  }
  return points;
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

void remark_if_tall(const Arguments& arguments, const std::string& name, size_t rows, size_t columns) {
  if (rows <= columns) return;
  remark(arguments.place_of(name),
         fmt::format(R"(this has {} rows and only {} columns, so it may be transposed; if so, {} "transposed")", rows,
                     columns, arguments.flag("transposed") ? "remove" : "set"));
}

}  // namespace fecsim
