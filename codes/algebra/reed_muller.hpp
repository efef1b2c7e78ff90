// The polynomials of degree at most r in m variables, evaluated at every point.
#pragma once

#include "codes/algebra/linear_code.hpp"

namespace fecsim {

// Position j is the point whose coordinates are the base-q digits of j. The leftmost information set is the points
// whose digits sum to at most r.
class ReedMullerCode : public LinearCode {
 public:
  // r is at most m (q - 1). Refuses a code that would take too long to set up.
  ReedMullerCode(const Field& field, size_t r, size_t m);

  size_t r() const { return r_; }
  size_t m() const { return m_; }

  void encode_batch(const Batch& messages, const Batch& words) const override;

 private:
  size_t r_;
  size_t m_;
};

}  // namespace fecsim
