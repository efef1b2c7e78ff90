// The check matrices of BeiDou's LDPC codes, over GF(64) modulo x^6 + x + 1. The message stands in the first columns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <vector>

namespace fecsim::standards {

// From each of its columns to the element there.
using BeidouCheck = std::map<uint32_t, uint32_t>;

// None for a length that the standard does not have.
std::vector<BeidouCheck> beidou_checks(size_t n);

}  // namespace fecsim::standards
