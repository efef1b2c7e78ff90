// One code block of 5G NR.
#pragma once

#include "codes/core/code.hpp"

namespace fecsim {

struct NrBlock {
  size_t k;
  size_t n;                      // of each transmission
  std::vector<size_t> versions;  // of redundancy, one a transmission
  size_t bits_per_symbol;
  size_t base_graph;
  size_t bits_before_cutting = k;  // of its transport block, with that one's CRC
};

size_t most_block_bits(size_t base_graph);

// Its word is the transmissions, one after another.
std::unique_ptr<Code> nr_block_code(const NrBlock& block);

}  // namespace fecsim
