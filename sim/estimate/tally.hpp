// What trials measure, by name. Every measure adds up over trials, threads, ranks and shards.
#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "codes/core/code.hpp"

namespace fecsim {

// One measure, summed over trials. The squares give the variance between trials.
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

// The first kRateCount have a rate of their own.
enum Measure : size_t { kWordErrors, kUndetectedErrors, kMessageErrors, kSymbolErrors, kBitErrors, kFailures };
inline constexpr size_t kRateCount = kFailures;
// In the order of tables and files.
inline constexpr std::array kRates{kWordErrors, kBitErrors, kSymbolErrors, kMessageErrors, kUndetectedErrors};

struct Tally {
  uint64_t trials = 0;
  Count word_errors = {};
  Count failures = {};
  Count undetected_errors = {};
  Count message_errors = {};
  Count symbol_errors = {};
  Count bit_errors = {};
  // Where the receiver asks for them; and of those, the ones for words that ended in error.
  Count retransmissions = {};
  uint64_t retransmissions_in_vain = 0;

  Count& operator[](Measure measure);
  const Count& operator[](Measure measure) const;
  Tally& operator+=(const Tally& other);
  friend bool operator==(const Tally&, const Tally&) = default;
};

// A line here is all that sums, files and shards need to know of a measure.
struct MeasureName {
  Count Tally::*count;
  const char* name;
  const char* rate = "";
  const char* meaning = "";  // of the rate
  const char* ratio = "";

  std::string squares() const { return std::string(name) + "_squares"; }
  std::string exact() const { return std::string(rate) + "_exact"; }
};
inline constexpr std::array<MeasureName, 6> kMeasures{{
    {&Tally::word_errors, "word_errors", "wer", "word-error rate", "word_errors / words"},
    {&Tally::undetected_errors, "undetected_errors", "uer", "undetected-error rate",
     "(word_errors - failures) / words"},
    {&Tally::message_errors, "message_errors", "fer", "message (frame) error rate", "message_errors / words"},
    {&Tally::symbol_errors, "symbol_errors", "ser", "symbol-error rate", "symbol_errors / symbols"},
    {&Tally::bit_errors, "bit_errors", "ber", "bit-error rate", "bit_errors / bits"},
    {&Tally::failures, "failures"},
}};

inline Count& Tally::operator[](Measure measure) { return this->*kMeasures[measure].count; }
inline const Count& Tally::operator[](Measure measure) const { return this->*kMeasures[measure].count; }

inline Tally& Tally::operator+=(const Tally& other) {
  trials += other.trials;
  retransmissions += other.retransmissions;
  retransmissions_in_vain += other.retransmissions_in_vain;
  for (const MeasureName& measure : kMeasures) this->*measure.count += other.*measure.count;
  return *this;
}

// How often it can happen in one word: never, where the messages are not made of symbols or bits.
inline size_t chances_a_word(Measure measure, const Shape& shape) {
  if (measure == kSymbolErrors) return shape.counts_symbols() ? shape.k : 0;
  if (measure == kBitErrors) return shape.counts_bits() ? shape.k * shape.width() : 0;
  return 1;
}

// The measure behind a rate such as "ber". Refuses one that the code lacks.
Measure measure_of_rate(const std::string& rate, const Shape& shape);

}  // namespace fecsim
