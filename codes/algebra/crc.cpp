#include "codes/algebra/crc.hpp"

#include <fmt/format.h>

#include <bit>
#include <cstring>

namespace fecsim {
namespace {

uint64_t reflected(uint64_t bits, size_t width) {
  uint64_t mirror = 0;
  for (size_t i = 0; i < width; ++i) mirror = mirror << 1 | (bits >> i & 1);
  return mirror;
}

}  // namespace

uint64_t CrcModel::times_x(uint64_t remainder, size_t power) const {
  for (; power > 0; --power) remainder = (remainder << 1 & all_ones()) ^ (remainder >> (width - 1)) * polynomial;
  return remainder;
}

uint64_t CrcModel::in_output_order(uint64_t bits) const { return refout ? reflected(bits, width) : bits; }

std::string CrcModel::hex(uint64_t value) const { return fmt::format("{:0{}x}", value, (width + 3) / 4); }

Checksum::Checksum(const CrcModel& model) : model_(model), state_(to_state(model.init)) {
  CrcModel padded = model;
  padded.zero_padding = true;
  const auto state_of = [&](const CrcModel& variant, uint64_t byte, size_t bytes_after) {
    const uint64_t bits = model.refin ? reflected(byte, 8) : byte;
    uint64_t remainder = 0;
    for (size_t i = 8; i-- > 0;) remainder = model.times_x(remainder) ^ (bits >> i & 1) * variant.last_bit();
    return to_state(model.times_x(remainder, 8 * bytes_after));
  };
  for (size_t byte = 0; byte < added_.size(); ++byte) {
    added_[byte] = state_of(model, byte, 0);
    for (size_t i = 0; i < moved_.size(); ++i) moved_[i][byte] = state_of(padded, byte, 7 - i);
  }
}

void Checksum::add(std::span<const char> bytes) {
  static_assert(std::endian::native == std::endian::little);
  uint64_t state = state_;
  // With padding a bit of the stream counts as the bit of the state that it lies under, so the two can be added first.
  for (; model_.zero_padding && bytes.size() >= 8; bytes = bytes.subspan(8)) {
    uint64_t block = 0;
    std::memcpy(&block, bytes.data(), 8);
    block ^= state;
    state = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < 8; ++i) state ^= moved_[i][block >> 8 * i & 255];
  }
  for (const char byte : bytes) state = state >> 8 ^ moved_[7][state & 255] ^ added_[static_cast<uint8_t>(byte)];
  state_ = state;
}

uint64_t Checksum::value() const { return model_.in_output_order(to_remainder(state_)) ^ model_.xorout; }

uint64_t Checksum::to_state(uint64_t remainder) const {
  return model_.refin ? reflected(remainder, model_.width) : __builtin_bswap64(remainder << (64 - model_.width));
}

uint64_t Checksum::to_remainder(uint64_t state) const {
  return model_.refin ? reflected(state, model_.width) : __builtin_bswap64(state) >> (64 - model_.width);
}

}  // namespace fecsim
