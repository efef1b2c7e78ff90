// The code inside all position maps.
#pragma once

#include "codes/positions/position_map.hpp"

namespace fecsim {

struct Mother {
  const Code* code;
  PositionMap positions;  // from its symbols to those that are sent
};

// A code with no map is its own. Refuses one that is cut into blocks.
Mother mother_of(const Code& code);

// For each bit of the message of `code`, a wrapper with a map, the bit of the message of the code inside that it is.
// Empty unless all are such bits.
Positions message_within_mother(const Code& code);

}  // namespace fecsim
