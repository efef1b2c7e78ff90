// What the algebraic families make: a linear code that may bring checks for the key equation.
#pragma once

#include <functional>

#include "codes/algebra/grs_checks.hpp"

namespace fecsim {

// A limit on the search for a true distance that `bounded` does not need: a few milliseconds.
inline constexpr double kGlanceSteps = 4e6;

class AlgebraicCode : public LinearCode, public MayBeAlternant {
 public:
  // Facts may be costly, so they are worked out only when asked for.
  using Facts = std::function<std::vector<Fact>()>;

  // Every codeword passes `checks`. They decode it wherever they reach the distance that `bounded` works to.
  AlgebraicCode(SystematicForm form, const Distance& distance, std::optional<AlternantChecks> checks, Facts facts = {})
      : LinearCode(std::move(form), distance), checks_(std::move(checks)), facts_(std::move(facts)) {}

  std::vector<Fact> facts() const override { return facts_ ? facts_() : std::vector<Fact>{}; }
  std::unique_ptr<Decoder> own_bounded_decoder() const override;
  std::optional<AlternantChecks> alternant_checks() const override { return checks_; }

 private:
  std::optional<AlternantChecks> checks_;
  Facts facts_;
};

}  // namespace fecsim
