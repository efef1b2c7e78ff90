// From locators to error patterns, in every lane: Chien's search and Forney's formula.
#pragma once

#include "codes/algebra/alternant.hpp"
#include "codes/algebra/linear_map.hpp"
#include "codes/decoders/key_equation/berlekamp_massey.hpp"
#include "codes/decoders/key_equation/cube_search.hpp"

namespace fecsim {

// Polynomials, one a lane, evaluated at the inverse of every point of a code.
// The points are fixed, so evaluation is a linear map. It comes in runs of positions, whose values stay in cache.
class Evaluation {
 public:
  static constexpr size_t kRun = 256;

  // At position i: scales[i] times the sum of weights[j] coefficient[j] points[i]^-j. The point 0 gives weights[0]
  // coefficient[0] scales[i].
  Evaluation(const Field& field, const Word& points, const Word& weights, const Word& scales);

  // `first` is a multiple of kRun, and `values` reaches to the end of that run.
  void apply(const Batch& coefficients, size_t first, const Batch& values) const;

 private:
  Positions powers_;  // those whose weight is not zero
  std::vector<LinearMap> runs_;
};

class Errata {
 public:
  // For a binary code with no erasures the positions are the pattern, and nothing is kept for values.
  Errata(const AlternantChecks& checks, bool with_values);

  // Fills `errors`: one row a position, or with values one symbol of the large field. Returns the lanes whose locator
  // has all its roots among the points; the others hold nothing of use.
  Row find(const Locators& locators, const Batch& reversed_syndromes, const Batch& errors) const;

 private:
  struct ForValues {
    Evaluation slope;      // z locator'(z)
    Evaluation numerator;  // -evaluator(z) / multiplier
    std::optional<LinearMap> value_at_zero;
  };

  void search_by_runs(const Batch& locator, const Batch& reversed_syndromes, Rows roots, const Batch& errors) const;
  void find_values(const Batch& evaluator, size_t first, const Batch& slopes, ConstRows roots,
                   const Batch& errors) const;

  Field field_;
  size_t zero_;  // the position of the point 0, or the length
  std::optional<CubeSearch> cube_;
  std::optional<Evaluation>
      rest_;  // otherwise: the locator less the slope; in characteristic 2 those are its even and odd halves
  std::optional<ForValues> for_values_;
};

}  // namespace fecsim
