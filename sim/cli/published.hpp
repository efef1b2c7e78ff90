// Other people's curves, for `plot --overlay`: a table of numbers, or what AFF3CT or Sionna prints.
#pragma once

#include <map>

#include "codes/core/parameter.hpp"

namespace fecsim {

struct PublishedCurve {
  std::string label;  // empty if the file gives none
  // By the names of a results file, or as "x" and "rate" where the file does not say which they are. An empty cell is
  // NaN.
  std::map<std::string, Reals> columns = {};
};

// One curve, or one for each value of a column "label".
std::vector<PublishedCurve> published_curves(std::string bytes);

}  // namespace fecsim
