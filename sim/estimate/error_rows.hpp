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
    if (shape.counts_bits()) visit(&Tally::bit_errors, delivered);
    or_groups(delivered, symbols);
  }
  if (shape.counts_symbols()) visit(&Tally::symbol_errors, symbols);

  const Rows words = delivered.first(shape.words_per_trial);
  or_groups(symbols, words);
  visit(&Tally::message_errors, words);
  and_not_rows(words, failed, words);
  visit(&Tally::undetected_errors, words);
  or_rows(words, failed, words);
  visit(&Tally::word_errors, words);
  visit(&Tally::failures, failed);
}

}  // namespace fecsim
