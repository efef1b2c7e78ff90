// The forward-backward pass of Baum-Welch over a trace, a block of marks at a time.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "codes/core/parameter.hpp"
#include "fecsim/parts/noise_law.hpp"

namespace fecsim {

inline constexpr size_t kMaxFittedStates = 8;

// What a chain makes of a trace.
struct Expectation {
  MarkovHits chain;
  double log_likelihood = 0;
  // A row for each state: how often it is expected to move to each state, to leave a mark clean, and to hit it.
  RealRows counts = {};
};

// Neighbours are paired into blocks, and those again, while few enough different blocks occur. A pass works out one
// matrix for each kind of block, so it steps over 8 marks at once in the densest trace, and thousands in a sparse one.
class BlockedTrace {
 public:
  // Every mark but 0 is a hit.
  explicit BlockedTrace(std::string_view marks);

  // The work of a pass, in products of a vector and a matrix.
  size_t steps() const { return blocks_.size() + kStepsOfKind * halves_.size(); }
  Expectation expect(MarkovHits chain);

 private:
  static constexpr size_t kStepsOfKind = 12;

  bool pair_up();
  template <size_t States>
  void pass(Expectation& expected);

  std::vector<uint32_t> blocks_;                 // by kind; the kinds 0 and 1 are a clean mark and a hit
  std::vector<std::array<uint32_t, 2>> halves_;  // of each kind, both earlier than it
  Reals uses_;                                   // of each kind, also within others
  Reals forward_;                                // kept between passes, to spare its allocation
};

}  // namespace fecsim
