#include "codes/analysis/codewords.hpp"

#include "codes/core/scratch.hpp"

namespace fecsim {

bool is_issued(const Code& code, WordView message) {
  if (code.shape().issued == 0) return true;
  Scratch scratch;
  return !code.unissued(scratch.batch_of({{message.begin(), message.end()}}, code.shape().message_width()))[0];
}

bool can_list_codewords(const Code& code) {
  const Shape& shape = code.shape();
  return shape.words_per_trial == 1 && shape.metric == Metric::hamming &&
         word_count(shape.message_q, shape.k) * static_cast<double>(shape.n) <= 1 << 23;
}

Matrix all_codewords(const Code& code) {
  const Shape& shape = code.shape();
  Matrix codewords(std::llround(code_size(shape)), shape.n);
  Word message(shape.k);
  size_t index = 0;
  for (bool more = true; more;) {
    std::vector<Word> messages;
    for (; more && messages.size() < kLanes; more = next_word(message, shape.message_q)) messages.push_back(message);
    Scratch scratch;
    const Batch batch = scratch.batch(shape.k, shape.message_width());
    const Batch words = scratch.batch(shape.n, shape.width());
    batch.set_words(messages);
    code.encode_batch(batch, words);
    const Row skipped = shape.issued != 0 ? code.unissued(batch) : Row{};
    for (size_t lane = 0; lane < messages.size(); ++lane) {
      if (!skipped[lane]) std::ranges::copy(words.word(lane), codewords[index++].begin());
    }
  }
  return codewords;
}

uint32_t number_of(WordView message, const Shape& shape) {
  uint32_t number = 0;
  for (const Symbol symbol : message) number = number * shape.message_q + symbol;
  return number;
}

Word message_numbered(uint32_t number, const Shape& shape) {
  Word message(shape.k);
  for (size_t i = shape.k; i-- > 0; number /= shape.message_q) message[i] = number % shape.message_q;
  return message;
}

Shape shape_of_size(size_t q, size_t n, uint64_t size) {
  size_t k = 0;
  uint64_t power = 1;
  for (; power < size; power *= q) ++k;
  return power == size ? Shape{.q = q, .n = n, .k = k} : Shape{.q = q, .n = n, .k = 1, .message_q = size};
}

bool next_word(std::span<Symbol> word, uint64_t q) {
  for (size_t i = word.size(); i-- > 0; word[i] = 0) {
    if (word[i]++ < q - 1) return true;
  }
  return false;
}

}  // namespace fecsim
