// Polynomials, one a lane, evaluated at the inverse of every point of a code.
#pragma once

#include "codes/algebra/linear_map.hpp"

namespace fecsim {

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

}  // namespace fecsim
