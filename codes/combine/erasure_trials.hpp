// Forney's trials: decode with more and more of the least reliable symbols erased, and keep the best result.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// Trial j erases the symbols whose reliability is at most j, so those of reliability 0 are always erased. A result
// costs the reliabilities of the symbols that it changes, and the first of the cheapest wins.
// It works in place, on words that are one a trial. The rows of a reliability are least significant first, and none
// is above `most`. Returns the lanes in which every trial failed.
Row best_of_erasure_trials(const Decoder& decoder, const Batch& words, const Batch& reliabilities, size_t most);

// a - b in every lane, least significant row first. Returns the lanes in which b is the greater.
Row subtract_by_lane(ConstRows a, ConstRows b, Rows difference);

}  // namespace fecsim
