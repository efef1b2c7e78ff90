// What the outer decoder of a concatenation gets of an inner word that failed.
#pragma once

#include "codes/combine/concatenation.hpp"

namespace fecsim {

// Whether it gets the word's message as it stands, and not erasures.
bool passes_failures_on(const Concatenation& parts, const Decoder& inner, const Guarantee& outer,
                        const InnerFailure& failure);

// The message symbols of failed words that were erased, for a run of inner trials of n symbols. One that is not among
// the `places` of the word counts as erased if any symbol is.
Rows erased_messages(const Positions& places, ConstRows erased, size_t n, ConstRows failed, Scratch& scratch);

}  // namespace fecsim
