// Short records of what trials gave, by which a later run can tell whether they still give the same.
#pragma once

#include "codes/core/word.hpp"
#include "fecsim/parts/batch.hpp"

namespace fecsim {

// The digests of lanes that share none add up to that of them all, so it does not matter how a batch is cut into tasks.
// Results files hold these numbers, so the functions never change.
uint64_t digest_of(ConstRows rows, const Row& lanes);
// Of the hard decisions and erasures.
uint64_t digest_of_received(const Batch& words, const Row& lanes);

// Of consecutive trials.
struct Digests {
  bool wants_received = false;
  bool wants_errors = true;
  uint64_t received = 0;  // in their first batch
  uint64_t batch = 0;     // the first with an error, if there is one
  uint64_t errors = 0;    // in that batch
};

}  // namespace fecsim
