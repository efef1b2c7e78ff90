// Where along a coupled code the wrong message bits lie.
#pragma once

#include "codes/core/counters.hpp"
#include "codes/core/coupled.hpp"

namespace fecsim {

// They are kept among a point's counters, so they add up as those do. A value is a position, and counts wrong bits.
inline constexpr const char* kErrorsByPosition = "errors_by_position";

// The coupled code whose messages, one or several, are those of this code's trial. Null if there is none.
const Coupled* coupled_within(const Code& code);

void count_at_position(size_t position, ConstRows wrong, const Row& lanes, Counters* counters);
// For a whole trial.
void count_by_position(const Coupled::Layout& layout, ConstRows sent, ConstRows delivered, const Row& lanes,
                       Counters* counters);

}  // namespace fecsim
