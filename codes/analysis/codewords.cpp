#include "codes/analysis/codewords.hpp"

namespace fecsim {

bool can_list_codewords(const Code& code) {
  const Shape& shape = code.shape();
  return shape.words_per_trial == 1 && code_size(shape) * static_cast<double>(shape.n) <= 1 << 23;
}

Matrix all_codewords(const Code& code) {
  const Shape& shape = code.shape();
  Matrix codewords(std::llround(code_size(shape)), shape.n);
  Word message(shape.k);
  size_t index = 0;
  do {
    std::ranges::copy(code.encode(message), codewords[index++].begin());
  } while (next_word(message, shape.message_q));
  return codewords;
}

bool next_word(std::span<Symbol> word, uint64_t q) {
  for (size_t i = word.size(); i-- > 0; word[i] = 0) {
    if (word[i]++ < q - 1) return true;
  }
  return false;
}

}  // namespace fecsim
