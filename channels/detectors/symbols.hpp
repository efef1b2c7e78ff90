// The likelihoods of a code's whole symbols, from the channels on which the bits of one do not suffer independently.
#pragma once

#include "channels/channel.hpp"
#include "channels/detectors/demapping_kernel.hpp"
#include "codes/core/symbol_beliefs.hpp"

namespace fecsim {

// For a symbol of the modulation that is `copies` of the table's, and a code's symbols of `width` bits. It takes the
// samples of a Demapper.
std::shared_ptr<const SymbolDetector> detector_of_points(const PointTable& table, size_t copies, bool max_log,
                                                         size_t width);

// Row x of `matrix` is the law of the output when x is sent, and a column beyond the square is for erasure.
std::shared_ptr<const SymbolDetector> detector_of_transitions(const RealRows& matrix);

// Null unless the channel's law makes several bits wrong at a time. With memory, that is taken at its mean.
std::shared_ptr<const SymbolDetector> detector_of_units(const Channel& channel, const Link& link);

}  // namespace fecsim
