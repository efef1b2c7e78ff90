// The method "splitting" estimates a rate many times over, independently, and judges by how these agree.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "sim/estimate/interval.hpp"

namespace fecsim {

// What one descent says of one point. Its mean over descents is the rate.
struct Replicate {
  std::array<double, kRateCount> rates{};
  uint64_t decodes = 0;
  bool has_mixed = true;  // its chains moved enough between levels
};

struct WayOfFailing {
  enum Kind : uint64_t { codeword, trapping_set, failure };

  Kind kind = codeword;
  uint64_t a = 0;  // the wrong symbols: delivered, in the last estimate, or received
  uint64_t b = 0;  // the checks that a trapping set leaves broken

  auto operator<=>(const WayOfFailing&) const = default;
};

struct Replicates {
  static constexpr size_t kFewest = 8;

  std::vector<Replicate> all = {};
  std::map<WayOfFailing, double> ways = {};  // each one's part of the sum of the word-error rates

  void add(const Replicates& more);
  uint64_t decodes() const;
  // Why the rate cannot be trusted, or nothing.
  std::string doubt(Measure rate) const;
  // One that is in doubt has the interval from 0 to 1.
  Estimate estimate(Measure rate, double confidence) const;
  Rates rates(const Shape& shape, double confidence) const;
  // The commonest, with their shares.
  std::string ways_text() const;
};

}  // namespace fecsim
