// Binary vectors at 64 symbols a limb, for work at set-up.
#pragma once

#include "codes/core/matrix.hpp"

namespace fecsim {

class PackedBits {
 public:
  PackedBits() = default;
  // A vector has at least one limb, even if it has no symbols.
  PackedBits(size_t count, size_t length) : limbs_(std::max<size_t>(1, (length + 63) / 64)), bits_(count * limbs_) {}
  explicit PackedBits(const Matrix& matrix) : PackedBits(matrix.rows(), matrix.columns()) {
    for (size_t i = 0; i < matrix.rows(); ++i) set(i, matrix[i]);
  }

  std::span<uint64_t> operator[](size_t index) { return {bits_.data() + index * limbs_, limbs_}; }
  std::span<const uint64_t> operator[](size_t index) const { return {bits_.data() + index * limbs_, limbs_}; }
  // All vectors from `first` on.
  std::span<const uint64_t> from(size_t first) const { return std::span(bits_).subspan(first * limbs_); }

  Symbol at(size_t index, size_t position) const { return bits_[index * limbs_ + position / 64] >> position % 64 & 1; }
  // The vector must still be zero.
  void set(size_t index, WordView word) {
    for (size_t j = 0; j < word.size(); ++j) bits_[index * limbs_ + j / 64] |= uint64_t{word[j]} << j % 64;
  }

 private:
  size_t limbs_ = 1;
  std::vector<uint64_t> bits_;
};

inline void xor_limbs(std::span<const uint64_t> a, std::span<const uint64_t> b, std::span<uint64_t> sum) {
  for (size_t i = 0; i < sum.size(); ++i) sum[i] = a[i] ^ b[i];
}

}  // namespace fecsim
