// What counts as an error.
#pragma once

#include "codes/core/code.hpp"
#include "codes/simd/rows.hpp"
#include "sim/estimate/tally.hpp"

namespace fecsim {

// Calls `visit(kind, rows)` for each count of a tally that the code has, with one row for each chance of that error in
// a trial. A binary code's bit errors are its symbol errors, and are not visited again. The messages in `delivered`
// are overwritten.
//
// A decoder that does not fail delivers a codeword, and that is the sent one exactly if its message is.
template <class Visit>
void for_each_kind_of_error(const Shape& shape, ConstRows sent, Rows delivered, ConstRows failed, const Visit& visit) {
  xor_rows(sent, delivered, delivered);
  const Rows symbols = delivered.first(shape.trial_message_length());
  if (symbols.size() < delivered.size()) {
    if (shape.counts_bits()) visit(kBitErrors, delivered);
    or_groups(delivered, symbols);
  }
  if (shape.counts_symbols()) visit(kSymbolErrors, symbols);

  const Rows words = delivered.first(shape.words_per_trial);
  or_groups(symbols, words);
  visit(kMessageErrors, words);
  and_not_rows(words, failed, words);
  visit(kUndetectedErrors, words);
  or_rows(words, failed, words);
  visit(kWordErrors, words);
  visit(kFailures, failed);
}

}  // namespace fecsim
