// Pictures and their files. The readers refuse what is damaged or too large, and leave naming the file to the caller.
#pragma once

#include "codes/core/error.hpp"
#include "sim/transmit/bits.hpp"

namespace fecsim::transmit {

struct Picture {
  size_t width = 0;
  size_t height = 0;
  size_t channels = 1;  // grey, grey and alpha, RGB, or RGB and alpha
  uint32_t white = 255;
  std::vector<uint16_t> samples = {};  // pixel after pixel, row after row
};

// The nearest level on a scale with another top.
inline uint16_t rescaled(uint64_t level, uint64_t from, uint64_t to) { return (level * to + from / 2) / from; }

inline void require_sane_size(size_t width, size_t height) {
  constexpr size_t kMaxSide = 65535;
  constexpr size_t kMaxPixels = size_t{1} << 24;
  if (width == 0 || height == 0 || width > kMaxSide || height > kMaxSide || width * height > kMaxPixels) {
    refuse("a picture of {} by {} pixels is not supported; the limits are 1 to {} a side and {} in all", width, height,
           kMaxSide, kMaxPixels);
  }
}

// A palette becomes RGB, a transparent colour alpha, and fewer than 8 bits 8.
Picture read_png(const Bytes& file);
Bytes png_file(const Picture& picture);

Picture read_pgm(const Bytes& file);
// P5, of a picture with one channel.
Bytes pgm_file(const Picture& picture);

// Three pictures of one size in a row, under their names.
Picture side_by_side(const Picture& original, const Picture& uncoded, const Picture& coded);

}  // namespace fecsim::transmit
