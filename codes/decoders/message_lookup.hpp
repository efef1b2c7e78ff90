// Decoding a small binary linear code straight to its messages.
#pragma once

#include "codes/analysis/coset_table.hpp"
#include "codes/core/decoder.hpp"
#include "codes/simd/lookup.hpp"

namespace fecsim {

// The message read from a word is linear in it. So one map gives the syndrome and the message as received, and a table
// gives what the coset leader changes in that.
class MessageLookup {
 public:
  static bool suits(const LinearCode& code) {
    return code.shape().q == 2 && code.shape().k < 32 && code.redundancy() <= 16;
  }

  MessageLookup(const LinearCode& code, const CosetTable& table) : MessageLookup(code, table, images_of_bits(code)) {}

  // The words must have no erasures.
  void decode(const Batch& words, const Output& output) const;

 private:
  MessageLookup(const LinearCode& code, const CosetTable& table, const Matrix& images);
  // For each position, its syndrome and then its message.
  static Matrix images_of_bits(const LinearCode& code);

  LinearMap reading_;
  Lookup changes_;  // and then a row for failure
};

}  // namespace fecsim
