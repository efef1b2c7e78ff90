// Cyclic redundancy checks, in the terms of the RevEng catalogue.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>

namespace fecsim {

struct CrcModel {
  size_t width = 0;
  uint64_t polynomial = 0;  // without its top term
  uint64_t init = 0;
  bool refin = false;
  bool refout = false;
  uint64_t xorout = 0;
  bool zero_padding = true;

  uint64_t all_ones() const { return ~uint64_t{0} >> (64 - width); }
  // A remainder has x^i in bit i.
  uint64_t times_x(uint64_t remainder, size_t power = 1) const;
  // What the last bit of a message adds to the remainder: x^width, or 1 without padding.
  uint64_t last_bit() const { return zero_padding ? polynomial : 1; }
  // Turns a remainder into the bit order of the checksum, or back.
  uint64_t in_output_order(uint64_t bits) const;
  // With as many digits as the width needs.
  std::string hex(uint64_t value) const;
};

// The CRC of a stream of bytes.
class Checksum {
 public:
  explicit Checksum(const CrcModel& model);

  void add(std::span<const char> bytes);
  uint64_t value() const;

 private:
  using Table = std::array<uint64_t, 256>;

  uint64_t to_state(uint64_t remainder) const;
  uint64_t to_remainder(uint64_t state) const;

  CrcModel model_;
  // The remainder, laid out like the next eight bytes of the stream. One loop then serves every width and bit order.
  uint64_t state_;
  std::array<Table, 8> moved_;  // what byte i of the state becomes eight bytes later
  Table added_;                 // what a byte of the stream adds to the state
};

}  // namespace fecsim
