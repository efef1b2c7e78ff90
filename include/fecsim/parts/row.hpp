// The unit of all fast work: one bit of each of 512 trials.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace fecsim {

// Trials that run side by side. The number is the same on every processor, so results are too.
inline constexpr size_t kLanes = 512;

// The operators here suit a few rows of bookkeeping.
struct alignas(64) Row {
  static constexpr size_t kLimbs = kLanes / 64;
  std::array<uint64_t, kLimbs> limbs;

  static Row filled(bool bit) {
    Row row;
    row.limbs.fill(bit ? ~uint64_t{0} : 0);
    return row;
  }
  // The lanes below `count`.
  static Row first(size_t count) {
    Row row{};
    for (size_t i = 0; i < kLimbs && 64 * i < count; ++i) {
      row.limbs[i] = count - 64 * i >= 64 ? ~uint64_t{0} : (uint64_t{1} << count % 64) - 1;
    }
    return row;
  }

  bool operator[](size_t lane) const { return (limbs[lane / 64] >> lane % 64 & 1) != 0; }
  void flip(size_t lane) { limbs[lane / 64] ^= uint64_t{1} << lane % 64; }
  void set(size_t lane, bool bit) {
    limbs[lane / 64] = (limbs[lane / 64] & ~(uint64_t{1} << lane % 64)) | uint64_t{bit} << lane % 64;
  }

  bool any() const {
    uint64_t bits = 0;
    for (const uint64_t limb : limbs) bits |= limb;
    return bits != 0;
  }
  // Calls `visit(lane)` for each lane that is set, in order.
  template <class Visit>
  void for_each_lane(const Visit& visit) const {
    for (size_t i = 0; i < kLimbs; ++i) {
      for (uint64_t rest = limbs[i]; rest != 0; rest &= rest - 1) visit(64 * i + std::countr_zero(rest));
    }
  }

  Row& operator^=(const Row& other) { return *this = *this ^ other; }
  Row& operator&=(const Row& other) { return *this = *this & other; }
  Row& operator|=(const Row& other) { return *this = *this | other; }
  friend Row operator^(const Row& a, const Row& b) {
    return zip(a, b, [](uint64_t x, uint64_t y) { return x ^ y; });
  }
  friend Row operator&(const Row& a, const Row& b) {
    return zip(a, b, [](uint64_t x, uint64_t y) { return x & y; });
  }
  friend Row operator|(const Row& a, const Row& b) {
    return zip(a, b, [](uint64_t x, uint64_t y) { return x | y; });
  }
  friend Row operator~(const Row& a) { return a ^ filled(true); }
  friend bool operator==(const Row&, const Row&) = default;

 private:
  template <class Operation>
  static Row zip(const Row& a, const Row& b, Operation operation) {
    Row row;
    for (size_t i = 0; i < kLimbs; ++i) row.limbs[i] = operation(a.limbs[i], b.limbs[i]);
    return row;
  }
};

using Rows = std::span<Row>;
using ConstRows = std::span<const Row>;

// One 32-bit value for each lane. The slots are in the order that shifts alone can turn into rows and back:
// slot 16 j + e is bit j of a row's e-th 32-bit piece.
template <class Value>
struct alignas(64) PerLane {
  static_assert(sizeof(Value) == 4 && std::endian::native == std::endian::little);
  static constexpr size_t kPieces = kLanes / 32;
  std::array<Value, kLanes> slots;

  Value& operator[](size_t lane) { return slots[lane % 32 * kPieces + lane / 32]; }
  const Value& operator[](size_t lane) const { return slots[lane % 32 * kPieces + lane / 32]; }
};

}  // namespace fecsim
