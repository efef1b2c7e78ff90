// From the syndrome of a binary line to the bits that its decoder would flip.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/core/decoder.hpp"

namespace fecsim {

// A syndrome is cut into pieces of 32 checks. Here is one piece of each of 512 syndromes.
using SyndromePiece = PerLane<uint32_t>;

class LineSolver {
 public:
  struct Flip {
    uint16_t lane;
    uint16_t position;
  };

  // Nothing unless the code is binary, and the syndrome is all that its decoder goes by. It refers to both.
  static std::optional<LineSolver> of(const LinearCode& code, const Decoder& decoder);

  size_t pieces() const { return pieces_; }
  // The syndrome of one wrong bit.
  const uint32_t* column(size_t position) const { return &columns_[position * pieces_]; }
  // Returns the lanes in which they are not zero.
  Row find_syndromes(const Batch& lines, std::span<SyndromePiece> syndromes) const;

  size_t most_flips() const { return kLanes * std::max(code_.shape().n, kMostListed); }
  // For the first `count` lanes, in `room` for the most. A lane whose decoder fails has no flips.
  std::span<Flip> solve(std::span<const SyndromePiece> syndromes, size_t count, std::span<Flip> room) const;

 private:
  static constexpr size_t kMostListed = 3;
  struct Pattern {
    std::array<uint16_t, kMostListed> positions;
    uint16_t weight;
  };

  LineSolver(const LinearCode& code, const Decoder& decoder);
  void list_patterns(const Pattern& start, uint32_t syndrome, size_t most);
  size_t look_up(const SyndromePiece& syndromes, size_t count, std::span<Flip> room) const;
  size_t ask_decoder(std::span<const SyndromePiece> syndromes, size_t count, std::span<Flip> room) const;

  const LinearCode& code_;
  const Decoder& decoder_;
  size_t pieces_;
  std::vector<uint32_t> columns_;
  std::vector<Pattern> patterns_;  // by syndrome, where the decoder is bounded and they are few
};

}  // namespace fecsim
