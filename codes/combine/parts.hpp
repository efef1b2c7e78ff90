// What the codes that put several parts into one word have in common.
#pragma once

#include <functional>

#include "codes/analysis/codewords.hpp"
#include "codes/core/parameter.hpp"

namespace fecsim {

// Refuses parts that are not plain single words over one alphabet.
void require_alike(const Parts& parts);
// Refuses more than kMaxLength.
size_t require_length(size_t n);

bool all_linear(const Parts& parts);

// For a construction whose true distance is a rising function of its parts'.
Distance combined_distance(const Distance& a, const Distance& b, const std::function<size_t(size_t, size_t)>& combine);

// Refuses a code of 2^32 words or more.
uint32_t message_count(const Shape& shape);
// `number_of` and `message_numbered`, in every lane.
PerLane<uint32_t> numbers_of(const Batch& messages, const Shape& shape);
void set_messages_numbered(const PerLane<uint32_t>& numbers, const Shape& shape, const Batch& messages);

}  // namespace fecsim
