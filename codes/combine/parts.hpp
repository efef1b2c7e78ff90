// What the codes that are made of parts ask of them, and how large they may grow.
#pragma once

#include <cmath>
#include <functional>

#include "codes/analysis/codewords.hpp"
#include "codes/core/arguments.hpp"
#include "codes/core/code.hpp"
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

// The fewest symbols of a word that can tell its messages apart.
inline size_t symbols_of_message(const Shape& shape) {
  return static_cast<size_t>(std::ceil(shape.rate() * static_cast<double>(shape.n) - 1e-6));
}

// A batch takes 64 bytes for each bit of a trial, and a thread holds a few batches.
inline constexpr size_t kMaxTrialBits = size_t{1} << 20;

// The code of the part `name`, which must send every message and have the Hamming metric.
inline std::shared_ptr<const Code> plain_part(const Arguments& arguments, const std::string& name) {
  std::shared_ptr<const Code> code = arguments.part(name).code();
  if (code->shape().issued != 0) {
    arguments.refuse(name, "this code leaves some messages unissued, so it cannot be a part; simulate it alone");
  }
  if (code->shape().metric != Metric::hamming) {
    arguments.refuse(name, "this code measures arithmetic distance, so it cannot be a part; simulate it alone");
  }
  return code;
}

// For a trial of `bits`, which grows in proportion to the argument `depth`.
inline void check_trial_size(const Arguments& arguments, size_t bits) {
  if (bits <= kMaxTrialBits) return;
  const size_t depth = arguments.count("depth");
  const size_t most = depth * kMaxTrialBits / bits;
  arguments.refuse("depth", "{} makes a trial of {} bits, above the limit of {}; {}", depth, bits, kMaxTrialBits,
                   most > 0 ? fmt::format("the most is {}", most) : "use shorter codes");
}

}  // namespace fecsim
