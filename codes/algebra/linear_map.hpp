// A linear map over a finite field, made ready for batches.
#pragma once

#include <functional>

#include "codes/algebra/field.hpp"
#include "codes/core/batch.hpp"
#include "codes/core/kernels/bit_map.hpp"
#include "codes/core/matrix.hpp"

namespace fecsim {

class LinearMap {
 public:
  // Gives the image of one unit vector. It is asked for the last input first, and the view need only last until
  // the next call, so a shift register can supply a map that is too large to hold as a Matrix.
  using ImageOf = std::function<WordView(size_t input)>;

  LinearMap(const Field& field, size_t inputs, size_t outputs, const ImageOf& image_of);
  // word -> word x matrix
  LinearMap(const Field& field, const Matrix& matrix);

  const Field& field() const { return field_; }
  size_t inputs() const { return inputs_; }
  size_t outputs() const { return outputs_; }
  Symbol entry(size_t input, size_t output) const;

  Word apply(WordView word) const;
  // `in` and `out` must not overlap.
  void apply(const Batch& in, const Batch& out) const;

 private:
  Field field_;
  size_t inputs_;
  size_t outputs_;
  BitMap bits_;
};

}  // namespace fecsim
