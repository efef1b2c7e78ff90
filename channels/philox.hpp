// Philox4x64-10, of Salmon, Moraes, Dror and Shaw: a keyed function from a counter to random bits.
#pragma once

#include <array>
#include <cstdint>

namespace fecsim {

constexpr std::array<uint64_t, 4> philox(std::array<uint64_t, 4> counter, std::array<uint64_t, 2> key) {
  __extension__ using Product = unsigned __int128;
  constexpr int kRounds = 10;
  for (int round = 0; round < kRounds; ++round) {
    const Product first = Product{0xD2E7470EE14C6C93} * counter[0];
    const Product second = Product{0xCA5A826395121157} * counter[2];
    counter = {static_cast<uint64_t>(second >> 64) ^ counter[1] ^ key[0], static_cast<uint64_t>(second),
               static_cast<uint64_t>(first >> 64) ^ counter[3] ^ key[1], static_cast<uint64_t>(first)};
    key = {key[0] + 0x9E3779B97F4A7C15, key[1] + 0xBB67AE8584CAA73B};
  }
  return counter;
}

}  // namespace fecsim
