// A transport block of 5G NR (3GPP TS 38.212, 7.2): its CRC, its code blocks with theirs, and its retransmissions.
#pragma once

#include "codes/core/code.hpp"

namespace fecsim {

// How a message of k bits at a target rate is cut.
struct Segmentation {
  Segmentation(size_t message_bits, double rate);

  // With its own CRC, if there are several.
  size_t block_bits() const;

  size_t k;
  size_t with_crc;
  size_t base_graph;
  size_t blocks;
};

struct TransportBlock {
  Segmentation cut;
  size_t n;  // of each transmission
  size_t bits_per_symbol;
  size_t layers;
  std::vector<size_t> versions;  // of redundancy, one a transmission
};

std::unique_ptr<Code> transport_code(const TransportBlock& transport);

}  // namespace fecsim
