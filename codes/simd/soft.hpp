// Comparing words by their soft values, in every lane.
//
// Of two words, the nearer in Euclidean distance is the one whose ones have the smaller sum of soft values. It is
// also the one that differs from the signs in bits of smaller total size.
#pragma once

#include <vector>

#include "codes/core/row.hpp"

namespace fecsim {

using SoftValues = std::span<PerLane<float>>;

// Binary words, each as the positions of its ones.
struct Supports {
  std::vector<uint32_t> positions;
  std::vector<uint32_t> ends;  // of each word's run in `positions`
};

// The index of the first of the nearest words.
void search_nearest_softly(const Supports& words, SoftValues values, PerLane<uint32_t>& nearest);

// Binary words as the paths between two single states.
struct Trellis {
  // The two branches into a state, each as twice the state that it leaves plus its bit. A lone one is given twice.
  using Branches = std::array<uint32_t, 2>;
  std::vector<Branches> states;  // after each position in turn, where they are numbered from 0
  std::vector<uint32_t> starts;  // of each position's run in `states`, and then the end of the last
  size_t widest = 1;
};

// Viterbi's algorithm: writes a nearest path to `bits`.
void follow_nearest_path(const Trellis& trellis, SoftValues values, Rows bits);

// Finds the first least of `sizes`, and makes it infinite so that the next call finds the next.
void take_least(SoftValues sizes, PerLane<uint32_t>& index);

// Sums `sizes` over the bits in which a and b differ. In those of `lanes` where that is below `least` it takes its
// place, and they are returned.
Row lower_discrepancy(ConstRows a, ConstRows b, SoftValues sizes, const Row& lanes, PerLane<float>& least);

// `differences` has a run of rows for each of `costs`. For each bit, finds the least cost among the runs that have it
// set, which is infinite if none does.
void least_cost_by_bit(ConstRows differences, SoftValues costs, SoftValues least);

}  // namespace fecsim
