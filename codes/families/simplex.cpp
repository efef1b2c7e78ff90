// Simplex codes: the columns of the generator are all nonzero vectors of length k, one for each direction.
#include "codes/algebra/reed_muller.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/hadamard/transform.hpp"
#include "codes/decoders/majority.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/families/alphabet.hpp"

namespace fecsim {
namespace {

// As numbers in base q: the unit vectors, then in counting order the others whose first nonzero digit is 1.
Positions directions(size_t q, size_t k) {
  Positions points;
  for (size_t i = k; i-- > 0;) points.push_back(integer_power(q, i));
  for (size_t unit = q; unit <= points.front(); unit *= q) {
    for (size_t point = unit + 1; point < 2 * unit; ++point) points.push_back(point);
  }
  return points;
}

SystematicForm simplex_form(const Field& field, size_t k) {
  const Positions points = directions(field.q(), k);
  Matrix parity(k, points.size() - k);
  for (size_t i = 0; i < k; ++i) {
    for (size_t j = k; j < points.size(); ++j) parity[i][j - k] = points[j] / points[i] % field.q();
  }
  return SystematicForm(LinearMap(field, parity));
}

class SimplexCode : public LinearCode {
 public:
  SimplexCode(const Field& field, size_t k)
      : LinearCode(simplex_form(field, k), {.exact = integer_power(field.q(), k - 1)}) {}

  std::unique_ptr<Decoder> own_nearest_decoder() const override {
    return affine_transform_decoder(*this, shape().k, directions(shape().q, shape().k));
  }

  // In a binary code the other positions pair off into d - 1 orthogonal checks, so votes reach the whole radius.
  std::unique_ptr<Decoder> own_bounded_decoder() const override {
    if (shape().q != 2) return nullptr;
    const Guarantee guarantee = Guarantee::up_to(distance().at_least(), Guarantee::Beyond::fails);
    const Algorithm by_votes{static_cast<double>(shape().k * (6 * shape().n + 100)), [&] {
                               return restrict_to(guarantee, threshold_decoder(*this, orthogonal_estimates(*this)));
                             }};
    return cheapest_of({by_coset_table(*this, guarantee), by_votes});
  }
};

std::unique_ptr<Code> make_simplex(Arguments& arguments) {
  const Field field = field_from(arguments);
  const size_t q = field.q();
  const size_t k = arguments.count("k");
  size_t most = k;
  while (word_count(q, most) - 1 > static_cast<double>(kMaxLength * (q - 1))) --most;
  if (most < k) {
    arguments.refuse("k", "{} makes the length more than the limit of {}; with q = {} the most is {}", k, kMaxLength, q,
                     most);
  }
  return std::make_unique<SimplexCode>(field, k);
}

}  // namespace

CodeFamily simplex_family() {
  return {{.name = "simplex",
           .summary = "The dual of a Hamming code: length (q^k - 1)/(q - 1), and every nonzero word has weight "
                      "q^(k-1). The generator's columns are the unit vectors, so the message comes first, and then in "
                      "counting order the other vectors whose first nonzero symbol is 1.",
           .parameters = with_field({Parameter::integer("k", "message length", 1, 16)}),
           .example = R"({"type": "simplex", "k": 4})"},
          make_simplex};
}

}  // namespace fecsim
