// A curve's rates, as tables quote them.
#pragma once

#include "sim/results/format.hpp"

namespace fecsim {

// NaN where the curve has no such rate. A stratified estimate leaves out the strata that have shown no error, so one
// that lies far below its upper limit says nothing, and is quoted as 0 like that of a point with no errors.
inline Estimate quoted_rate(const Group& curve, const std::string& name, size_t row) {
  const Estimate rate = stored_rate(curve, name, row);
  return rate.high > 10 * rate.value && curve.text("method") == "stratified" ? Estimate{0, 0, rate.high} : rate;
}

}  // namespace fecsim
