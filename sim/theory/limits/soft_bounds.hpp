// The best word-error rate of BPSK in Gaussian noise with soft decisions. Each figure errs to its safe side only.
#pragma once

#include "codes/analysis/budget.hpp"

namespace fecsim {

// One of e^log_size words is sent in n values of +1 or -1, and the noise has deviation `sigma`.
struct SoftWord {
  double n;
  double log_size;
  double sigma;
};

// The meta-converse of Polyanskiy, Poor and Verdu, against the best output law of Gallager's family, from below.
double soft_converse(const SoftWord& word, Budget& budget);
// The random-coding union bound, from above.
double soft_rcu(const SoftWord& word, Budget& budget);

}  // namespace fecsim
