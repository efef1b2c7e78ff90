// A decoder as a model of hardware, seen from outside: its integers, and how it is wired.
#pragma once

#include "codes/core/arguments.hpp"
#include "codes/core/decoder.hpp"
#include "codes/simd/rounding.hpp"

namespace fecsim {

// With a sign.
inline int bits_to_hold(int16_t most) { return std::countr_one(static_cast<uint16_t>(most)) + 1; }

class FixedPoint {
 public:
  explicit FixedPoint(const Rounding& rounding) : steps_per_llr_(rounding.steps[0]), most_(rounding.most) {}

  int bits() const { return bits_to_hold(most_); }
  float step() const { return 1 / steps_per_llr_; }

  // As the kernels round their inputs.
  int16_t integer_of(float llr) const;
  // Turns integers into LLRs that the decoder rounds back to just those, or clips.
  void to_llrs(std::span<float> integers) const;

 private:
  float steps_per_llr_;
  int16_t most_;
};

// What a test bench must know of the code that is decoded.
struct Wiring {
  struct Table {
    const char* name;
    const char* meaning;
    size_t most;  // that a value could be
    Positions values;
  };

  std::string summary;
  std::vector<Table> tables;
  size_t most_iterations = 0;  // if it iterates
};

class RoundingDecoder;

// The decoder within any position maps. These refuse one that is not fixed-point.
const RoundingDecoder& fixed_point_decoder_of(const Decoder& decoder);
FixedPoint fixed_point_of(const Decoder& decoder);

void refuse_without_bits(const Arguments& arguments, const char* name);

}  // namespace fecsim
