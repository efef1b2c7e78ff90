// Codes that are a mother code behind a position map.
#pragma once

#include "codes/core/wrapper.hpp"
#include "codes/positions/position_map.hpp"

namespace fecsim {

// The positions that are not sent use up part of a guarantee.
Guarantee what_is_left(const Guarantee& whole, size_t unsent);

// Whether it may fill in more than its guarantee says.
bool fills_any_erasures(const Decoder& decoder);

// It has the mother's messages. Refuses a map under which two would share a word, unless that is allowed, as it is for
// a retransmission.
std::unique_ptr<Code> rate_matched_code(const std::shared_ptr<const Code>& mother, Positions sent,
                                        bool may_be_ambiguous = false);

// `order` has each position of so many trials of the mother, laid end to end, once.
std::unique_ptr<Code> interleaved_code(const std::shared_ptr<const Code>& mother, Positions order, size_t depth);

// A code that a standard sends in this order on this modulation.
std::unique_ptr<Code> modulated_code(const std::shared_ptr<const Code>& mother, Positions order,
                                     detail::Modulation modulation);

// The code `as_sent`, which also takes the decoders of a mother that gives its words through `positions`.
std::unique_ptr<Code> with_mother(std::unique_ptr<const Code> as_sent, std::shared_ptr<const Code> mother,
                                  PositionMap positions);

}  // namespace fecsim
