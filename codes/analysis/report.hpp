// All that can be proven about a code within a budget. docs/commands.md defines each figure.
#pragma once

#include <gmpxx.h>

#include "codes/analysis/minimum_distance.hpp"

namespace fecsim {

// Where a code stands against the bounds on all codes of its length.
struct Standing {
  size_t d = 0;  // the proven distance
  // At that distance no code has more words than the first, and some code has as many as Gilbert's.
  mpz_class size_at_most;
  std::string size_bound;  // the name of the bound that gives it
  std::optional<mpz_class> gilbert = {};
  std::optional<size_t> linear_k_at_most = {};
  // No code with as many words has a greater distance.
  size_t largest_d = 0;
  // No code of this length and distance has more words. Unknown where the bounds leave room.
  std::optional<bool> optimal = {};
};

// A table of counts is cut short or left out if it would take more.
inline constexpr size_t kMostReportedBits = size_t{1} << 25;

// Of one word of a trial. An empty table or optional is a question left open. A shifted linear code has the figures of
// its linear part, whose weights are the distances from any one codeword.
struct Report {
  Shape shape;
  mpz_class size;
  DistanceRange distance;
  DistanceRange covering_radius;
  std::vector<mpz_class> weights = {};  // from weight 0; fewer than n + 1 if the whole table is too large
  std::vector<mpz_class> coset_weights = {};
  // The mean number of codewords at each distance from one. Left empty for a linear code, whose weights it equals.
  std::vector<mpq_class> distance_distribution = {};
  std::optional<bool> linear = {};  // asked only of a code that has no generator matrix
  std::optional<size_t> external_distance = {};
  std::optional<bool> perfect = {};
  std::optional<bool> mds = {};
  std::optional<bool> self_dual = {};
  std::optional<bool> uniformly_packed = {};
  Standing standing = {};
};

Report report_on(const Code& code, Budget& budget);

}  // namespace fecsim
