#include "codes/families/declared_distance.hpp"

namespace fecsim {

Parameter declared_distance_parameter() {
  return Parameter::integer("d", "distance, where the search cannot settle it", 1, kMaxLength).optional();
}

Distance distance_from(const Arguments& arguments, const DistanceRange& found) {
  Distance distance{.exact = found.value(), .proven = found.least};
  if (!arguments.has("d")) return distance;
  distance.designed = arguments.count("d");
  distance.declared = true;
  if (*distance.designed > found.most) {
    arguments.refuse("d", "{} is too large: the distance of this code is {}{}", *distance.designed,
                     found.settled() ? "" : "at most ", found.most);
  }
  return distance;
}

}  // namespace fecsim
