// One received word, as GRAND searches it.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/algebra/packed_bits.hpp"

namespace fecsim {

// What flipping each bit of a code does. A flip is its syndrome, and then the bit itself, so that a sum of flips whose
// syndrome is zero spells out the change.
class Flips {
 public:
  // The symbols must be made of bits.
  explicit Flips(const LinearCode& code);

  size_t count() const { return count_; }
  size_t width() const { return width_; }
  size_t syndrome_limbs() const { return syndrome_limbs_; }
  std::span<const uint64_t> operator[](size_t bit) const { return flips_[bit]; }
  // A linear digest of the syndrome, which is all of it if that fits.
  uint32_t digest(std::span<const uint64_t> sum) const;

 private:
  size_t width_;
  size_t count_;
  size_t syndrome_limbs_;
  PackedBits flips_;
};

// Erased bits are not guessed. Their flips are taken out of every syndrome, and so fill them in.
class Guesswork {
 public:
  Guesswork(const Flips& flips, const Received& received);

  // The digests of the syndrome, and of the flip of each rank.
  uint32_t syndrome() const { return flips_.digest(start_); }
  uint32_t column(size_t rank) const { return columns_[rank]; }
  // The codeword that the flips of these ranks give, if they do.
  std::optional<Word> word_after(std::span<const size_t> ranks) const;

 private:
  using Sum = std::vector<uint64_t>;

  void clear_erased(Sum& sum) const;

  const Flips& flips_;
  size_t n_;
  Positions order_;                             // least reliable first, and the erased last
  std::vector<std::pair<size_t, Sum>> erased_;  // a basis of their flips, each with a bit that the later ones lack
  Sum start_;
  std::vector<uint32_t> columns_;
};

}  // namespace fecsim
