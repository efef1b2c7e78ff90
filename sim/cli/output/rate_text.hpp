// Rates as people read them.
#pragma once

#include <string>

#include "sim/estimate/interval.hpp"

namespace fecsim {

// Both are empty for a rate that is unknown. A one-sided limit, such as "< 3.689e-06", has no interval.
struct RateText {
  std::string value = {};
  std::string interval = {};
};

// An upper limit where no error was seen.
RateText error_rate_text(const Estimate& rate);

// 1 - rate as a percentage, with the digits to show the errors: 99.30%, 99.986%. The interval is rounded outward,
// and "100%" appears only where errors are known to be impossible.
RateText success_text(const Estimate& rate);

}  // namespace fecsim
