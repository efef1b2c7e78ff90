#include <algorithm>
#include <cmath>

#include "sim/text/rows.hpp"
#include "sim/text/text_file.hpp"
#include "sim/text/word_text.hpp"
#include "tests/fuzz/targets.hpp"

namespace fecsim::fuzz {

// A letter for the alphabet and a digit for the length, and then a list of hard or soft words.
void words(std::string_view input) {
  constexpr uint64_t kAlphabets[] = {2, 3, 4, 11, 13, 256, 65536, UINT32_MAX};
  if (input.size() < 2) return;
  const uint64_t q = kAlphabets[(input[0] - 'a') & 7];
  const size_t length = 1 + ((input[1] - '1') & 7);
  text::read_rows(text::plain_text(std::string(input.substr(2))), [&](const text::TextRow& row) {
    const Received word = parse_received(row.text, q, length);
    require("a word has its length and alphabet",
            [&] { return word.symbols.size() == length && std::ranges::max(word.symbols) < q; });
    require("soft values are finite",
            [&] { return std::ranges::all_of(word.soft, [](float v) { return std::isfinite(v); }); });
    require("a word's own text reads back as it",
            [&] { return parse_word(format_word(word.symbols, q), q, length).symbols == word.symbols; });
  });
}

}  // namespace fecsim::fuzz
