// Which trials of the random streams a results file counted.
#pragma once

#include "sim/results/shares.hpp"

namespace fecsim {

// The first so many trials of a share.
struct Stretch {
  Share share;
  uint64_t trials = 0;
};
using Stretches = std::vector<Stretch>;

uint64_t trials_in(const Stretches& stretches);

// For each point of a curve of the method "direct". Trials that the file does not place are left out.
std::vector<Stretches> counted_stretches(const Group& results, size_t curve);

// Parts may stop anywhere, by the clock for one, so a sum has to record how far each went.
class PartsRecord {
 public:
  // The files are of the experiment `plan`.
  void add(const Plan& plan, const Group& part);
  void write_into(Group& sum) const;

 private:
  std::vector<std::vector<Stretches>> stretches_;  // by curve and point
};

}  // namespace fecsim
