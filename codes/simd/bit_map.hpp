// A linear map over GF(2), applied to every lane: each output row is a sum of input rows.
#pragma once

#include <vector>

#include "codes/core/row.hpp"

namespace fecsim {

class BitMap {
 public:
  BitMap() = default;
  // Bit i % 64 of `coefficients[i / 64 * outputs + j]` says whether input i is in output j.
  BitMap(size_t inputs, size_t outputs, std::vector<uint64_t> coefficients);

  bool connects(size_t input, size_t output) const {
    return (coefficients_[input / 64 * outputs_ + output] >> input % 64 & 1) != 0;
  }
  // The coefficients of 64 inputs in every output.
  std::span<const uint64_t> block(size_t index) const {
    return std::span(coefficients_).subspan(index * outputs_, outputs_);
  }

  // `in` and `out` must not overlap. Inputs missing from the end of `in` are zero.
  void apply(ConstRows in, Rows out) const;

 private:
  size_t inputs_ = 0;
  size_t outputs_ = 0;
  std::vector<uint64_t> coefficients_;
  // For a map that is small or sparse: for each output, its number of terms and then their inputs.
  std::vector<uint32_t> terms_;
};

// Adds up to 64 inputs to the outputs, with one limb of coefficients for each output.
void add_block(std::span<const uint64_t> coefficients, ConstRows in, Rows out);

}  // namespace fecsim
