// A linear code from the user's own matrix.
#include "codes/analysis/minimum_distance.hpp"
#include "codes/core/family.hpp"
#include "codes/families/alphabet.hpp"

namespace fecsim {
namespace {

Distance distance_of(const LinearCode& code, const Arguments& arguments) {
  const DistanceRange found = minimum_distance(code);
  Distance distance{.exact = found.settled() ? std::optional(found.least) : std::nullopt, .proven = found.least};
  if (!arguments.has("d")) return distance;
  distance.designed = arguments.count("d");
  if (*distance.designed > found.most) {
    arguments.refuse("d", "{} is too large: the distance of this code is {}{}", *distance.designed,
                     found.settled() ? "" : "at most ", found.most);
  }
  return distance;
}

std::unique_ptr<Code> make(Arguments& arguments) {
  const Field field = field_from(arguments);
  const std::string given = arguments.one_of({"generator", "parity_check"});
  const Matrix& matrix = matrix_over(field, arguments, given);
  if (matrix.columns() > kMaxLength) {
    arguments.refuse(given, "{} columns are too many; the longest code has {}", matrix.columns(), kMaxLength);
  }
  std::unique_ptr<LinearCode> code = at_place(arguments.place_of(given), [&] {
    if (given == "generator") return code_from_generator(field, matrix);
    return std::make_unique<LinearCode>(SystematicForm::from_checks(field, matrix));
  });
  code->set_distance(distance_of(*code, arguments));
  return code;
}

}  // namespace

CodeFamily linear_family() {
  return {{.name = "linear",
           .summary =
               "Any linear code. A generator is used as given: word = message x generator. With checks, k = n - rank "
               "and the message stands on the leftmost information set.",
           .parameters = with_field(
               {Parameter::matrix("generator", "k independent rows of length n").optional(),
                Parameter::matrix("parity_check", "rows of length n, which may be redundant").optional(),
                Parameter::integer("d", "distance, where the search cannot settle it", 1, kMaxLength).optional()}),
           .example = R"({"type": "linear", "generator": ["100011", "010101", "001110"]})"},
          make};
}

}  // namespace fecsim
