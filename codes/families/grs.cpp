// Generalised Reed-Solomon codes, and the alternant codes that are their subfield subcodes.
#include <numeric>

#include "codes/analysis/minimum_distance.hpp"
#include "codes/core/family.hpp"
#include "codes/families/algebraic_code.hpp"
#include "codes/families/alphabet.hpp"

namespace fecsim {
namespace {

// The points that were listed, or else 0 to n - 1. Records both forms.
Word points_from(Arguments& arguments, const Field& field) {
  if (!arguments.has("points")) {
    arguments.one_of({"points", "n"});
    const size_t n = arguments.count("n");
    if (n > field.q())
      arguments.refuse("n", "GF({0}) has too few points for length {1}; the most is {0}", field.q(), n);
    Integers points(n);
    std::iota(points.begin(), points.end(), 0);
    arguments.set("points", points);
  }
  Word points = distinct_symbols_over(field, arguments, "points");
  if (arguments.count_or("n", points.size()) != points.size())
    arguments.refuse("n", "{} is not the number of points, which is {}", arguments.count("n"), points.size());
  return points;
}

// One multiplier serves every position.
Word multipliers_from(Arguments& arguments, const Field& field, size_t n) {
  if (!arguments.has("multipliers")) arguments.set("multipliers", Integers{1});
  Word multipliers = symbols_over(field, arguments, "multipliers");
  if (multipliers.size() == 1) multipliers = Word(n, multipliers[0]);
  if (multipliers.size() != n)
    arguments.refuse("multipliers", "{} are given for {} points; give one for each, or one for all", multipliers.size(),
                     n);
  if (const auto zero = std::ranges::find(multipliers, 0); zero != multipliers.end()) {
    arguments.refuse("multipliers", "number {} is 0, which leaves its position unchecked; use 1 to {}",
                     zero - multipliers.begin() + 1, field.q() - 1);
  }
  // Equal multipliers cancel.
  if (multipliers == Word(n, multipliers[0])) arguments.erase("multipliers");
  return multipliers;
}

AlternantChecks checks_from(Arguments& arguments, const Extension& fields) {
  const Word points = points_from(arguments, fields.large());
  const size_t n = points.size();
  const size_t k = arguments.count("k");
  if (k > n) arguments.refuse("k", "{} is more than the length; the most is {}", k, n);
  return {fields, points, multipliers_from(arguments, fields.large(), n), n - k};
}

std::unique_ptr<Code> make_grs(Arguments& arguments) {
  const Field field = field_from(arguments);
  const AlternantChecks checks = checks_from(arguments, {field, field});
  return std::make_unique<AlgebraicCode>(alternant_form(checks), Distance{.exact = checks.count + 1}, checks);
}

std::unique_ptr<Code> make_alternant(Arguments& arguments) {
  const AlternantChecks checks = checks_from(arguments, extension_from(arguments));
  SystematicForm form = alternant_form(checks);
  if (form.information().empty()) {
    const size_t n = form.n();
    arguments.refuse("k",
                     "{} is the dimension over GF({}), and only its zero word lies in GF({}); k = {} or more "
                     "always leaves a message",
                     n - checks.count, checks.fields.large().q(), form.field().q(),
                     n - (n - 1) / checks.fields.degree());
  }
  auto code = std::make_unique<AlgebraicCode>(std::move(form), Distance{.designed = checks.count + 1}, checks);
  look_for_distance(*code, kGlanceSteps);
  return code;
}

std::vector<Parameter> with_points(std::vector<Parameter> parameters) {
  constexpr int64_t kMost = Field::kMaxSize - 1;
  parameters.push_back(Parameter::integer("n", "length, for the points 0 to n - 1", 1, kMaxLength).optional());
  parameters.push_back(Parameter::integers("points", "distinct field elements x_i", -kMost, kMost).optional());
  parameters.push_back(
      Parameter::integers("multipliers", "nonzero field elements v_i; by default 1", -kMost, kMost).optional());
  return with_field(std::move(parameters));
}

}  // namespace

CodeFamily grs_family() {
  return {{.name = "grs",
           .summary = "The words c for which the sum of v_i x_i^j c_i is 0 for every j < n - k, where 0^0 = 1. The "
                      "message comes first.",
           .parameters = with_points({Parameter::integer("k", "message length", 1, kMaxLength)}),
           .example = R"({"type": "grs", "q": 13, "k": 5, "points": [0, 1, 2, 3, 4, 5, 6]})"},
          make_grs};
}

CodeFamily alternant_family() {
  return {{.name = "alternant",
           .summary = "The words over GF(q) of a grs code over GF(q^m), with designed distance n - k + 1. Its own "
                      "message is shorter than that code's k. field_poly is that of GF(q^m).",
           .parameters = with_points({extension_degree_parameter(),
                                      Parameter::integer("k", "dimension of the code over GF(q^m)", 1, kMaxLength)}),
           .example = R"({"type": "alternant", "m": 4, "n": 16, "k": 11})"},
          make_alternant};
}

}  // namespace fecsim
