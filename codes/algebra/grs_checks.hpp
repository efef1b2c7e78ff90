// Knowing a generalised Reed-Solomon code, also after it has been shortened or punctured.
#pragma once

#include "codes/algebra/alternant.hpp"

namespace fecsim {

// What a linear code implements besides if it may have alternant checks.
class MayBeAlternant {
 public:
  virtual ~MayBeAlternant() = default;
  // Every codeword passes them.
  virtual std::optional<AlternantChecks> alternant_checks() const = 0;
};

// The multiplier at `position`, times its point's differences from those of `others` that are not itself.
Symbol times_differences(const AlternantChecks& checks, size_t position, WordView others);

// The checks that define the code, if it is known to be a GRS code over its own alphabet.
std::optional<AlternantChecks> grs_checks(const Code& code);

// The checks of a GRS code without some positions, which are zero or else are not sent.
AlternantChecks shortened_checks(AlternantChecks checks, const Positions& removed);
AlternantChecks punctured_checks(AlternantChecks checks, const Positions& removed);

// The u for which the codewords are u[i] f(points[i]), over all polynomials f of degree below k.
Word evaluation_multipliers(const AlternantChecks& checks);

}  // namespace fecsim
