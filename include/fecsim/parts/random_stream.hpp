// Random numbers that depend on what is simulated, and on nothing else.
#pragma once

#include "fecsim/parts/row.hpp"

namespace fecsim {

namespace detail {

// Eight xoshiro256++ generators (Blackman and Vigna) side by side, one for each limb of a row.
struct VectorGenerator {
  std::array<Row, 4> state;
};

struct StreamKey {
  uint64_t seed = 0;
  uint64_t point = 0;  // a hash of the code and the channel's values
  uint64_t batch = 0;
};

}  // namespace detail

// Philox turns the key into the state of a much faster vector generator, so any batch can be drawn on its own.
class RandomStream {
 public:
  explicit RandomStream(const detail::StreamKey& key);

  void fill(Rows rows);
  // Flips each bit with probability p, independently.
  void flip(double p, Rows rows);
  // Sets each bit with probability p, independently, and clears the others.
  void draw(double p, Rows rows);
  // One symbol for each lane of `among`, uniform below q, most significant bit first. Other lanes are left alone.
  void draw_symbol(uint64_t q, const Row& among, Rows symbol);
  // Uniform below `bound`.
  uint32_t below(uint32_t bound);
  // Uniform in [0, 1).
  double uniform();

  // For a channel that goes through its patterns in order.
  uint64_t batch() const { return batch_; }
  // For a kernel that draws rows as it goes.
  detail::VectorGenerator& generator() { return generator_; }

 private:
  uint32_t next_piece();

  uint64_t batch_;
  detail::VectorGenerator generator_;
  Row spare_;
  size_t spare_pieces_ = 0;
};

}  // namespace fecsim
