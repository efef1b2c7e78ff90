// What is counted at one point.
#pragma once

#include <cstdint>

namespace fecsim {

// One kind of error, summed over trials. The squares give the variance between trials.
struct Count {
  uint64_t sum = 0;
  double squares = 0;

  Count& operator+=(const Count& other) {
    sum += other.sum;
    squares += other.squares;
    return *this;
  }
  friend bool operator==(const Count&, const Count&) = default;
};

struct Tally {
  uint64_t trials = 0;
  Count word_errors = {};
  Count failures = {};
  Count undetected_errors = {};
  Count message_errors = {};
  Count symbol_errors = {};
  Count bit_errors = {};

  Tally& operator+=(const Tally& other) {
    trials += other.trials;
    word_errors += other.word_errors;
    failures += other.failures;
    undetected_errors += other.undetected_errors;
    message_errors += other.message_errors;
    symbol_errors += other.symbol_errors;
    bit_errors += other.bit_errors;
    return *this;
  }
  friend bool operator==(const Tally&, const Tally&) = default;
};

}  // namespace fecsim
