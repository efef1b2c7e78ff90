#include "channels/channel.hpp"

#include "codes/core/kernels/rows.hpp"

namespace fecsim {

void erase_symbols(ConstRows hits, const Batch& words) {
  or_rows(words.erased, hits, words.erased);
  if (words.width == 1) return and_not_rows(words.bits, hits, words.bits);
  for (size_t i = 0; i < hits.size(); ++i) {
    for (Row& bit : words.symbol(i)) bit &= ~hits[i];
  }
}

void erase_bits(Rows hits, const Batch& words) {
  if (hits.size() > words.length()) or_groups(hits, hits.first(words.length()));
  erase_symbols(hits.first(words.length()), words);
}

}  // namespace fecsim
