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

// The decoder to which `decoder` hands the words of the mother, through every map of its code; or null.
const Decoder* decoder_of_mother(const Code& code, const Decoder& decoder);

// For each bit of the message of `code`, a wrapper with a map, the bit of the message of the code inside that it is.
// Empty unless all are such bits.
Positions message_within_mother(const Code& code);

}  // namespace fecsim
