// The method "splitting" estimates a rate many times over, independently, and judges by how these agree.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "sim/estimate/interval.hpp"
#include "sim/methods/splitting/ways.hpp"

namespace fecsim {

inline constexpr double kSmallestRate = 1e-300;

// What one descent says of one point. Its mean over descents is the rate.
struct Replicate {
  std::array<double, kRateCount> rates{};
  uint64_t decodes = 0;
  bool has_mixed = true;  // its chains moved enough between levels
};

struct ProbedRate {
  double mean = 0;
  double error = 0;     // its standard error
  double at_least = 0;  // the true rate is, but for a chance of five sigma
};

// How often a point fails near the sets that impulses found.
struct Probing {
  std::array<ProbedRate, kRateCount> rates{};
  std::string ways = {};
  std::map<FailingSet, double> sets = {};  // the commonest, with their word-error rates
};

struct Replicates {
  static constexpr size_t kFewest = 8;

  std::vector<Replicate> all = {};
  std::map<WayOfFailing, double> ways = {};  // each one's part of the sum of the word-error rates
  std::map<FailingSet, double> sets = {};    // likewise
  std::optional<Probing> probe = {};

  void add(const Replicates& more);
  uint64_t decodes() const;
  // Why the rate cannot be trusted, or nothing.
  std::string doubt(Measure rate) const;
  // One that is in doubt has the interval from 0 to 1.
  Estimate estimate(Measure rate, double confidence) const;
  Rates rates(const Shape& shape, double confidence) const;

  // Whether the probe proves more than the replicates allow.
  bool is_raised(Measure rate, double confidence) const;
  // The replicates' `own` rates, or the probe's where it does.
  Rates raised(const Rates& own, const Shape& shape, double confidence) const;
  // Why a rate is raised, or nothing.
  std::string missed(double confidence) const;
  // The commonest, with their shares.
  std::string ways_text(double confidence) const;

 private:
  bool is_refuted(Measure rate, const Estimate& own, double confidence) const;
};

}  // namespace fecsim
