// The roots of a polynomial in each lane, by evaluating it on the whole of GF(2^m) at once.
#pragma once

#include "codes/algebra/linear_map.hpp"

namespace fecsim {

// Squaring is linear in the m bits of z, so z^j is a polynomial in them whose degree is the number of ones in j. A
// locator therefore has few terms in those bits, and sums over subsets turn them into all 2^m values: about m^2 / 2
// steps a point whatever t is, where Chien's search takes t m^2.
class CubeSearch {
 public:
  // Nothing where Chien's search is cheaper, or the characteristic is not 2.
  static std::optional<CubeSearch> if_cheaper(const Field& field, const Word& points, size_t degree);

  // Row i becomes the lanes whose polynomial is zero at 1 / points[i]; or at 0, for the point 0.
  void find_roots(const Batch& coefficients, Rows roots) const;

 private:
  CubeSearch(const Field& field, const Word& points, size_t degree, Word terms);

  Word inverses_;
  Word terms_;  // each is a set of the bits of z, and stands for their product
  LinearMap to_terms_;
};

}  // namespace fecsim
