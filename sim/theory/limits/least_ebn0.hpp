// The limits of BPSK in Gaussian noise turned round: the Eb/N0, in dB, that a code needs.
#pragma once

#include "codes/analysis/budget.hpp"
#include "sim/theory/limits/transmission.hpp"

namespace fecsim {

enum class Decisions { soft, hard };

// Where capacity equals the rate. NaN at rate 1.
double shannon_ebn0_db(Decisions decisions, double rate);

// Each is NaN if no Eb/N0 gives the target, or if it would cost too much.
struct LeastEbN0 {
  double converse;  // below it no code meets the target
  double rcu;       // from it on some code does
  double normal;
};

// `sent` is in bits, and the target is a word-error rate.
LeastEbN0 least_ebn0_db(Decisions decisions, const Transmission& sent, double target, Budget& budget);

}  // namespace fecsim
