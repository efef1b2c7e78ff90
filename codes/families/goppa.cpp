// Goppa codes: the words c for which the sum of c_i / (x - x_i) is 0 modulo a polynomial g.
#include "codes/algebra/polynomial.hpp"
#include "codes/analysis/minimum_distance.hpp"
#include "codes/core/family.hpp"
#include "codes/families/algebraic_code.hpp"
#include "codes/families/alphabet.hpp"

namespace fecsim {
namespace {

// Drawing takes time that grows with the cube of the degree.
constexpr size_t kMostDrawnDegree = 256;

Polynomial goppa_polynomial(Arguments& arguments, const Field& field) {
  if (arguments.one_of({"polynomial", "degree"}) == "degree")
    return draw_irreducible(field, arguments.count("degree"), SplitMix(arguments.count_or("seed", 1)));
  if (arguments.has("seed"))
    arguments.refuse("seed", R"(a given polynomial is not drawn; leave out "seed", or give "degree")");
  Polynomial g = polynomial_over(field, arguments, "polynomial");
  if (g.size() < 2) arguments.refuse("polynomial", "{} is a constant; the least degree is 1", polynomial_text(g));
  return g;
}

Word support_from(Arguments& arguments, const Field& field, const Polynomial& g) {
  Word support;
  if (!arguments.has("support")) {
    for (Symbol x = 0; x < field.q(); ++x) {
      if (evaluate(field, g, x) != 0) support.push_back(x);
    }
    return support;
  }
  support = distinct_symbols_over(field, arguments, "support");
  for (const Symbol x : support) {
    if (evaluate(field, g, x) == 0)
      arguments.refuse("support", "{} is a root of {}; leave it out", x, polynomial_text(g));
  }
  return support;
}

// Those of the Goppa code of g^power: the multipliers are its reciprocals at the points.
AlternantChecks goppa_checks(const Extension& fields, const Word& support, const Polynomial& g, size_t power) {
  const Field& field = fields.large();
  Word multipliers;
  for (const Symbol x : support) multipliers.push_back(field.power(field.inverse(evaluate(field, g, x)), power));
  return {fields, support, multipliers, power * (g.size() - 1)};
}

[[noreturn]] void refuse_degree(const Arguments& arguments, size_t degree, size_t n) {
  const size_t safe = n == 0 ? 0 : (n - 1) / arguments.count("m");
  arguments.refuse(arguments.has("degree") ? "degree" : "polynomial",
                   "degree {} on {} points leaves only the zero word; {}", degree, n,
                   safe == 0 ? "use more points" : fmt::format("degree {} or less always leaves a message", safe));
}

std::unique_ptr<Code> make_goppa(Arguments& arguments) {
  const Extension fields = extension_from(arguments);
  const Field& field = fields.large();
  const Polynomial g = goppa_polynomial(arguments, field);
  const Word support = support_from(arguments, field, g);
  if (g.size() > support.size()) refuse_degree(arguments, g.size() - 1, support.size());
  SystematicForm form = alternant_form(goppa_checks(fields, support, g, 1));
  if (form.information().empty()) refuse_degree(arguments, g.size() - 1, support.size());

  // For a binary word the sum is f'/f, and f' is a square. If g has no repeated factor, g^2 then divides it too.
  const bool doubles = fields.small().q() == 2 && are_coprime(field, g, derivative(field, g));
  const AlternantChecks checks = goppa_checks(fields, support, g, doubles ? 2 : 1);
  auto code = std::make_unique<AlgebraicCode>(std::move(form), Distance{.designed = checks.count + 1}, checks, [=] {
    return std::vector<Fact>{{"goppa_polynomial", polynomial_text(g)}};
  });
  look_for_distance(*code, kGlanceSteps);
  return code;
}

}  // namespace

CodeFamily goppa_family() {
  constexpr int64_t kMost = Field::kMaxSize - 1;
  return {
      {.name = "goppa",
       .summary = "The words c over GF(q) for which the sum of c_i / (x - x_i) is 0 modulo a polynomial over "
                  "GF(q^m). A binary code with a square-free polynomial corrects as many errors as its degree. "
                  "field_poly is that of GF(q^m).",
       .parameters = with_field(
           {extension_degree_parameter(), Parameter::polynomial("polynomial", "the Goppa polynomial").optional(),
            Parameter::integer("degree", "degree of a drawn irreducible polynomial", 1, kMostDrawnDegree).optional(),
            Parameter::integer("seed", "seed of the draw; by default 1", 0, int64_t{1} << 53).optional(),
            Parameter::integers("support", "the points x_i; by default every non-root, ascending", -kMost, kMost)
                .optional()}),
       .example = R"({"type": "goppa", "m": 5, "degree": 3})"},
      make_goppa};
}

}  // namespace fecsim
