#include "codes/algebra/linear_map.hpp"

#include "codes/algebra/packed_bits.hpp"

namespace fecsim {

LinearMap::LinearMap(const Field& field, size_t inputs, size_t outputs, const ImageOf& image_of)
    : field_(field), inputs_(inputs), outputs_(outputs) {
  std::vector<uint64_t> coefficients((inputs + 63) / 64 * outputs);
  for (size_t input = inputs; input-- > 0;) {
    const WordView image = image_of(input);
    for (size_t j = 0; j < outputs; ++j) coefficients[input / 64 * outputs + j] |= uint64_t{image[j]} << input % 64;
  }
  bits_ = BitMap(inputs, outputs, std::move(coefficients));
}

LinearMap::LinearMap(const Field& field, const Matrix& matrix)
    : LinearMap(field, matrix.rows(), matrix.columns(), [&](size_t input) { return matrix[input]; }) {}

Symbol LinearMap::entry(size_t input, size_t output) const { return bits_.connects(input, output) ? 1 : 0; }

Word LinearMap::apply(WordView word) const {
  PackedBits packed(1, inputs_);
  packed.set(0, word);
  std::vector<uint64_t> terms(outputs_);
  for (size_t block = 0; 64 * block < inputs_; ++block) {
    const std::span<const uint64_t> coefficients = bits_.block(block);
    for (size_t j = 0; j < outputs_; ++j) terms[j] ^= coefficients[j] & packed[0][block];
  }
  Word image(outputs_);
  for (size_t j = 0; j < outputs_; ++j) image[j] = __builtin_parityll(terms[j]);
  return image;
}

void LinearMap::apply(const Batch& in, const Batch& out) const { bits_.apply(in.bits, out.bits); }

}  // namespace fecsim
