// The law of a message in belief propagation, on a symmetric channel.
#pragma once

#include <array>
#include <cstddef>

namespace fecsim {

// On an erasure channel it is one probability.
struct ErasureDensity {
  static constexpr double kSteps = 3;  // of one sum
  double unknown = 1;

  static ErasureDensity certain() { return {0}; }
  static ErasureDensity empty() { return {0}; }
  // The odds against knowing the bit.
  double doubt() const { return unknown / (1 - unknown); }
  double bhattacharyya() const { return unknown; }
  void add(const ErasureDensity& other, double weight) { unknown += weight * other.unknown; }
  void normalise() { unknown = unknown < 1e-30 ? 0 : unknown < 1 ? unknown : 1; }

  friend ErasureDensity at_column(const ErasureDensity& a, const ErasureDensity& b) { return {a.unknown * b.unknown}; }
  friend ErasureDensity at_check(const ErasureDensity& a, const ErasureDensity& b) {
    return {a.unknown + b.unknown - a.unknown * b.unknown};
  }
};

// In general it is the law of the LLR's size, since a size L has the wrong sign with probability 1 / (1 + e^L). Sizes
// lie on a grid, whose last point is certainty. One between two points is shared so as to keep its information.
struct LlrDensity {
  static constexpr size_t kPoints = 49;
  static constexpr double kSpacing = 1.0 / 3;
  static constexpr double kSteps = 170;
  std::array<float, kPoints + 3> mass{1};  // with zeros to fill the last vector

  static LlrDensity certain();
  static LlrDensity empty() { return {{}}; }
  // Of the sum of so many copies.
  static LlrDensity of_bsc(double p, size_t copies);
  static LlrDensity of_gaussian(double sigma, size_t copies);
  double doubt() const;
  double bhattacharyya() const;
  void add(const LlrDensity& other, double weight);
  void normalise();

  friend LlrDensity at_column(const LlrDensity& a, const LlrDensity& b);
  friend LlrDensity at_check(const LlrDensity& a, const LlrDensity& b);
};

}  // namespace fecsim
