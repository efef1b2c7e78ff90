// A function of up to 16 bits, given by its table and applied to every lane.
#pragma once

#include <functional>
#include <vector>

#include "codes/core/row.hpp"
#include "codes/core/word.hpp"

namespace fecsim {

class Lookup {
 public:
  // `ones_of(index)` lists the output rows that are set where the input rows spell `index`, most significant first.
  Lookup(size_t inputs, size_t outputs, const std::function<Positions(uint32_t index)>& ones_of);

  void apply(ConstRows in, Rows out) const;

 private:
  // Few inputs: for each index, its number of ones and then their rows. No lane leaves its row.
  std::vector<uint32_t> ones_;
  // Otherwise a table for every 16 outputs, read one lane at a time between two transpositions.
  std::vector<std::vector<uint16_t>> tables_;
};

}  // namespace fecsim
