// Two small nonlinear codes with twice the words of any linear code of their length and distance.
#include "codes/analysis/codewords.hpp"
#include "codes/core/family.hpp"
#include "codes/families/listed_code.hpp"
#include "codes/families/preparata.hpp"

namespace fecsim {
namespace {

std::unique_ptr<Code> make_nordstrom_robinson(Arguments&) {
  const Matrix punctured = all_codewords(*preparata_code(4));
  Matrix words(punctured.rows(), punctured.columns() + 1);
  for (size_t i = 0; i < words.rows(); ++i) {
    std::ranges::copy(punctured[i], words[i].begin());
    words[i].back() = weight(punctured[i]) % 2;
  }
  return listed_code(2, words);
}

// Van Lint's description: a word is four blocks of three bits.
std::unique_ptr<Code> make_nadler(Arguments&) {
  std::vector<Word> words{Word(12)};
  const auto add = [&](const auto& is_one) {
    Word& word = words.emplace_back(12);
    for (size_t i = 0; i < word.size(); ++i) word[i] = is_one(i / 3, i % 3) ? 1 : 0;
  };
  for (size_t b = 0; b < 4; ++b) {
    add([&](size_t block, size_t) { return block != b; });
    for (size_t j = 0; j < 3; ++j) {
      add([&](size_t block, size_t bit) { return (bit == j) != (block == b); });
      add([&](size_t block, size_t bit) { return block == b || bit == (j + (block ^ b)) % 3; });
    }
  }
  for (size_t j = 0; j < 3; ++j) add([&](size_t, size_t bit) { return bit != j; });
  return listed_code(2, in_systematic_order(2, std::move(words)));
}

}  // namespace

CodeFamily nordstrom_robinson_family() {
  return {{.name = "nordstrom_robinson",
           .summary = "The (16,256,6) code: the first Preparata code with a parity bit. The message comes first.",
           .parameters = {},
           .example = R"({"type": "nordstrom_robinson"})"},
          make_nordstrom_robinson};
}

CodeFamily nadler_family() {
  return {{.name = "nadler",
           .summary = "The (12,32,5) code, systematic on its leftmost information set.",
           .parameters = {},
           .example = R"({"type": "nadler"})"},
          make_nadler};
}

}  // namespace fecsim
