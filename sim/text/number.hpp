// Numbers as they are written, in decimal, so that nothing is rounded before it has to be.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace fecsim::text {

// Holds both int64_t and uint64_t, and the 30 digits to which ranges are worked out.
__extension__ using Wide = __int128;

// digits x 10^exponent, with no zero at either end of `digits`.
struct Decimal {
  bool negative = false;
  std::string digits;
  int64_t exponent = 0;

  // Reads 12, -0.5, .5, +1 and 1.0e+00.
  static std::optional<Decimal> parse(std::string_view text);
  // The shortest that reads back as `number`, which is finite.
  static Decimal of(double number);

  bool is_whole() const { return exponent >= 0; }
  // The digits before the point: 3 for 123.4, and -2 for 0.005.
  int64_t magnitude() const { return static_cast<int64_t>(digits.size()) + exponent; }
  // In units of 10^unit, rounded towards zero, and held at 10^31 if larger.
  Wide in_units(int64_t unit = 0) const;
  // The nearest double, or nothing if it is too large or too small for one.
  std::optional<double> to_double() const;
};

}  // namespace fecsim::text
