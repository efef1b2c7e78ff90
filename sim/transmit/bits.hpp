// Bytes as a string of bits, most significant first.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace fecsim::transmit {

using Bytes = std::vector<uint8_t>;

// Up to 32 bits. Those past the end are 0.
inline uint32_t bits_at(const Bytes& bytes, size_t first, size_t count) {
  uint64_t window = 0;
  for (size_t i = first / 8; i < first / 8 + 5; ++i) window = window << 8 | (i < bytes.size() ? bytes[i] : 0);
  return window >> (40 - first % 8 - count) & ((uint64_t{1} << count) - 1);
}

// The bits must be 0 beforehand. Those past the end are dropped.
inline void put_bits(Bytes& bytes, size_t first, size_t count, uint32_t value) {
  const uint64_t window = uint64_t{value} << (40 - first % 8 - count);
  for (size_t i = 0; i < 5 && first / 8 + i < bytes.size(); ++i) bytes[first / 8 + i] |= window >> (32 - 8 * i) & 0xFF;
}

}  // namespace fecsim::transmit
