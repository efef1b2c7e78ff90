#include "codes/analysis/minimum_distance.hpp"

#include "codes/analysis/information_set.hpp"
#include "codes/analysis/weights.hpp"

namespace fecsim {
namespace {

DistanceRange by_weights(const LinearCode& code) {
  const std::vector<mpz_class> counts = weight_distribution(code, code.redundancy() + 1);
  size_t d = 1;
  while (counts[d] == 0) ++d;
  return {d, d};
}

bool all_weights_even(const Matrix& generator) {
  for (size_t i = 0; i < generator.rows(); ++i) {
    if (weight(generator[i]) % 2 != 0) return false;
  }
  return true;
}

DistanceRange by_information_sets(const LinearCode& code, double steps) {
  const Shape& shape = code.shape();
  DistanceRange range{1, code.redundancy() + 1};
  const double entries = static_cast<double>(shape.k) * static_cast<double>(shape.n);
  const double elimination = entries * (30 + static_cast<double>(shape.k) / (shape.q == 2 ? 128 : 0.5));
  if (entries > Matrix::kMaxEntries || elimination > steps) return range;

  const Matrix generator = code.form().generator_matrix();
  const bool even = shape.q == 2 && all_weights_even(generator);
  const InformationSets sets(code.field(), generator, complement({}, shape.n));
  const double steps_a_word =
      shape.q == 2 ? 2 : 3 * static_cast<double>(code.redundancy()) / static_cast<double>(shape.q - 1);
  const Word zero(shape.n);
  for (const InformationSets::Step& step : sets.steps()) {
    steps -= sets.size_of(step) * steps_a_word;
    if (steps < 0 || range.settled()) break;
    if (step.changes > 0) {
      const std::optional<Neighbour> lighter = sets[step.set].nearest(zero, step.changes, range.most, range.least);
      if (lighter) range.most = lighter->distance;
    }
    range.least = std::clamp(step.proven + (even ? step.proven % 2 : 0), range.least, range.most);
  }
  return range;
}

}  // namespace

DistanceRange minimum_distance(const LinearCode& code, double steps) {
  return weight_distribution_cost(code) <= steps ? by_weights(code) : by_information_sets(code, steps);
}

void look_for_distance(LinearCode& code, double steps) {
  Distance distance = code.distance();
  if (distance.exact) return;
  const DistanceRange found = minimum_distance(code, steps);
  distance.proven = std::max(distance.proven, found.least);
  if (distance.at_least() == found.most) distance.exact = found.most;
  code.set_distance(distance);
}

}  // namespace fecsim
