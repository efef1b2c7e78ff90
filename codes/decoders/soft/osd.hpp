// Ordered-statistics decoding (Fossorier and Lin): re-encode the most reliable information set, with every pattern
// of up to `order` flips in it, and keep the best.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/algebra/packed_bits.hpp"
#include "codes/core/arguments.hpp"

namespace fecsim {

class OrderedStatistics {
 public:
  // The order is the argument `key`. Refuses a code or an order that is beyond it.
  OrderedStatistics(const Code& code, Arguments& arguments, const char* key);

  const LinearCode& code() const { return code_; }
  size_t order() const { return order_; }

  struct Nearest {
    Word word;
    uint64_t candidates;  // the codewords that were formed and compared with what was received
  };
  // Any `beliefs`, which are positive for 0, choose the information set and its bits in place of what was received.
  Nearest search(const Received& received, std::span<const float> beliefs = {}) const;

 private:
  const LinearCode& code_;
  PackedBits generator_;
  size_t order_;
};

}  // namespace fecsim
