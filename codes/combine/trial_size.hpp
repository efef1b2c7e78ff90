// What a code that sends several words together asks of its parts, and how large it may grow.
#pragma once

#include "codes/core/arguments.hpp"
#include "codes/core/code.hpp"

namespace fecsim {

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
