// What can be measured of a code from the list of its words alone. The words are the rows of a matrix, and distinct.
#pragma once

#include "codes/analysis/minimum_distance.hpp"
#include "codes/core/matrix.hpp"

namespace fecsim {

// Steps that comparing every two words takes.
double pair_comparison_cost(size_t q, const Matrix& words);

// A list that is too long for `steps` is compared only in part, which limits the distance from above.
DistanceRange least_distance(size_t q, const Matrix& words, double steps);

// How many unordered pairs of words lie at each distance from 0 to n.
std::vector<uint64_t> pairs_by_distance(size_t q, const Matrix& words, Budget& budget);

// Infinite where the space does not fit in memory.
double covering_radius_cost(size_t q, size_t n);
size_t covering_radius(size_t q, const Matrix& words, Budget& budget);

// The first positions, in dictionary order, on which the q^k words show every pattern of k symbols once.
// Nothing if there are none, or a fixed amount of work finds none.
std::optional<Positions> leftmost_information_set(size_t q, size_t k, const Matrix& words);

}  // namespace fecsim
