// Counting votes for a bit, in every lane.
#pragma once

#include "codes/core/row.hpp"

namespace fecsim {

struct Poll {
  Row ones;  // more votes for 1 than for 0
  Row tied;
};

// `abstentions` has a row for each vote, or none.
Poll poll(ConstRows votes, ConstRows abstentions);

}  // namespace fecsim
