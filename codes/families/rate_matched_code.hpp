// A code of which some positions are sent several times, and others not at all.
#pragma once

#include <optional>

#include "codes/core/code.hpp"
#include "codes/graph/ensemble.hpp"

namespace fecsim {

// Refuses `sent` if two messages would share a word, unless that is allowed, as it is for a retransmission.
std::unique_ptr<Code> rate_matched_code(std::shared_ptr<const Code> whole, Positions sent,
                                        bool may_be_ambiguous = false);

// The LDPC code inside any wrappers. Nothing for another code.
std::optional<TannerGraph> tanner_graph_of(const Code& code);

}  // namespace fecsim
