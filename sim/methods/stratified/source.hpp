// The strata of a channel: their weights at a point, and channels that draw from one of them.
#pragma once

#include "channels/markov_counts.hpp"
#include "channels/units.hpp"
#include "sim/experiment/plan.hpp"
#include "sim/methods/stratified/stratum.hpp"

namespace fecsim {

// Why the method cannot serve the curve, or nothing.
std::string obstacle_to_strata(const Curve& curve);

// Without memory the patterns of a stratum are the same at every p, so one set of strata serves the whole curve;
// unless the decoder takes LLRs, which tell it p.
bool shares_strata(const Curve& curve);

// Strata that the decoder is proven to survive appear in neither part.
struct StrataWeights {
  std::vector<std::pair<Hits, long double>> strata;
  long double rest = 0;  // of the others, which are too unlikely to matter or too heavy to draw
};

class StrataSource {
 public:
  // For `point`, and all that share its strata.
  StrataSource(const Curve& curve, size_t point);

  // The most that a stratum does to the symbols.
  Damage damage_of(const Hits& hits) const;
  StrataWeights weights_at(size_t point) const;
  // The number of patterns if it is small and their rates do not depend on the message; else 0.
  uint64_t patterns_to_enumerate(const Hits& hits) const;
  Point point_within(const Stratum& stratum) const;

 private:
  const Shape& shape() const { return curve_.codec.code->shape(); }
  size_t units() const { return units_ ? units_->count() : shape().trial_length() * (on_bits_ ? shape().width() : 1); }

  const Curve& curve_;
  const Point& point_;
  bool on_bits_ = true;
  std::optional<Units> units_;  // where the law is of units
  std::optional<MarkovCounts> markov_;
};

}  // namespace fecsim
