// The limits turned round: how short a binary code can be, at a given word-error rate.
#pragma once

#include <functional>
#include <optional>

#include "channels/channel.hpp"

namespace fecsim {

// Each is missing where it does not apply, would cost too much, or is beyond the longest block code.
struct ShortestLengths {
  std::optional<size_t> converse = {};  // no shorter code meets the target, whatever its decoder
  std::optional<size_t> hamming = {};   // nor one that is decoded up to half its distance
  std::optional<size_t> gilbert = {};   // some code this long does, decoded so
};

// For messages of k bits. The channel may depend on the length, as Eb/N0 does, and is null where there is none.
ShortestLengths shortest_lengths(size_t k, double target,
                                 const std::function<std::shared_ptr<const Channel>(size_t n)>& channel_for);

}  // namespace fecsim
