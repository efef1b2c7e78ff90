// A linear map over a finite field, made ready for batches.
#pragma once

#include <functional>
#include <optional>

#include "codes/algebra/field.hpp"
#include "codes/core/batch.hpp"
#include "codes/core/matrix.hpp"
#include "codes/simd/bit_map.hpp"

namespace fecsim {

class LinearMap {
 public:
  // Gives the image of one unit vector. It is asked for the last input first, and the view need only last until
  // the next call, so a shift register can supply a map that is too large to hold as a Matrix.
  using ImageOf = std::function<WordView(size_t input)>;

  // Refuses a map that is too large. `siblings` is the number of such maps that are kept together.
  LinearMap(const Field& field, size_t inputs, size_t outputs, const ImageOf& image_of, size_t siblings = 1);
  // word -> word x matrix
  LinearMap(const Field& field, const Matrix& matrix);

  const Field& field() const { return field_; }
  size_t inputs() const { return inputs_; }
  size_t outputs() const { return outputs_; }
  Symbol entry(size_t input, size_t output) const;

  Word apply(WordView word) const;
  // `in` and `out` must not overlap. Inputs missing from the end of `in` are zero.
  void apply(const Batch& in, const Batch& out) const;

 private:
  void add_bits_of(size_t input, size_t first_row, std::span<uint64_t> coefficients) const;
  void apply_by_blocks(const Batch& in, const Batch& out) const;
  void apply_by_lane(const Batch& in, const Batch& out) const;

  Field field_;
  size_t inputs_;
  size_t outputs_;
  std::vector<uint16_t> entries_;  // input by input; a binary map has only its bits
  // In characteristic 2 the map is linear in the bits too. That form is m^2 / 16 times as large, so a large map
  // works it out a block at a time.
  std::optional<BitMap> bits_;
};

}  // namespace fecsim
