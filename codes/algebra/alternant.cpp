#include "codes/algebra/alternant.hpp"

#include "codes/algebra/grs_checks.hpp"

namespace fecsim {
namespace {

// Each check symbol is minus the others' terms, weighted by its Lagrange polynomial on the checks' points:
// P(x) / ((x - x_j) P'(x_j)), where P is the product of all the x - x_j.
SystematicForm grs_form(const AlternantChecks& checks) {
  const Field& field = checks.fields.large();
  const size_t k = checks.points.size() - checks.count;
  const WordView check_points = WordView(checks.points).subspan(k);
  const auto weight_at = [&](size_t position) { return times_differences(checks, position, check_points); };
  Word check_weights;  // left until the map has accepted its size
  Word image(checks.count);
  const auto image_of = [&](size_t i) -> WordView {
    while (check_weights.size() < checks.count) check_weights.push_back(weight_at(k + check_weights.size()));
    const Symbol weight = weight_at(i);
    for (size_t j = 0; j < checks.count; ++j) {
      const Symbol gap = field.subtract(check_points[j], checks.points[i]);
      image[j] = field.divide(weight, field.multiply(gap, check_weights[j]));
    }
    return image;
  };
  return SystematicForm(LinearMap(field, k, checks.count, image_of));
}

// Of every element, into the small field.
Word traces(const Extension& fields) {
  const Field& large = fields.large();
  Word table(large.q());
  for (Symbol element = 0; element < large.q(); ++element) {
    Symbol sum = 0;
    for (size_t i = 0; i < fields.degree(); ++i) sum = large.add(large.power(sum, fields.small().q()), element);
    table[element] = fields.restrict(sum).value_or(0);
  }
  return table;
}

}  // namespace

// A sum z over the large field is 0 exactly when the traces of z, a z, ..., a^(m-1) z are.
SystematicForm alternant_form(const AlternantChecks& checks) {
  if (checks.fields.small() == checks.fields.large()) return grs_form(checks);
  const Field& large = checks.fields.large();
  const size_t m = checks.fields.degree();
  Matrix columns(checks.points.size(), checks.count * m);
  const Word trace = traces(checks.fields);
  const Symbol a = large.exp(1);
  for (size_t position = 0; position < columns.rows(); ++position) {
    auto next = columns[position].begin();
    for (Symbol term : checks.column(position)) {
      for (size_t i = 0; i < m; ++i, term = large.multiply(term, a)) *next++ = trace[term];
    }
  }
  columns = columns.transposed();
  return SystematicForm::from_checks(checks.fields.small(), std::move(columns));
}

}  // namespace fecsim
