// Random numbers that depend on what is simulated, and on nothing else.
#pragma once

#include "codes/core/kernels/random.hpp"

namespace fecsim {

// Raised by any change that alters the counts which a seed gives.
inline constexpr uint64_t kStreamVersion = 1;

struct StreamKey {
  uint64_t seed = 0;
  uint64_t point = 0;  // a hash of the code and the channel's values
  uint64_t batch = 0;
};

// Philox turns the key into the state of a much faster vector generator, so any batch can be drawn on its own.
class RandomStream {
 public:
  explicit RandomStream(const StreamKey& key);

  void fill(Rows rows) { draw_uniform(generator_, rows); }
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

 private:
  uint32_t next_piece();

  uint64_t batch_;
  VectorGenerator generator_;
  Row spare_;
  size_t spare_pieces_ = 0;
};

}  // namespace fecsim
