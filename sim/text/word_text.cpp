#include "sim/text/word_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "codes/core/decimal.hpp"
#include "codes/core/error.hpp"
#include "sim/text/cells.hpp"
#include "sim/text/number.hpp"
#include "sim/text/text.hpp"

namespace fecsim {
namespace {

using namespace text;

std::string_view word_content(std::string_view text) {
  text = row_content(text);
  for (const std::string_view pair : {"[]", "()", "{}"}) {
    if (text.starts_with(pair[0]) && text.ends_with(pair[1])) return row_content(text.substr(1, text.size() - 2));
  }
  return text;
}

// Reading stops a little past the right length, so a count beyond that is only a bound.
size_t most_read(size_t length) { return 2 * length + 1000; }

// Commas and blanks may be mixed, since the length is known. Beside anything else a comma may be a decimal one.
Cells entries_of(std::string_view text, size_t length) {
  Cells entries;
  for (const std::string& cell : cells_of(text, most_read(length))) {
    if (cell.empty() || cell == "..." || cell.find(',') != std::string::npos)
      refuse_cell(cell, entries.size(), "should be one number");
    for (std::string_view rest = cell; !rest.empty(); rest = trimmed(rest)) entries.emplace_back(take_until(' ', rest));
  }
  return entries;
}

[[noreturn]] void refuse_length(std::string_view text, size_t entries, size_t count, size_t length,
                                std::string_view noun, std::string_view advice) {
  if (count == length + 1 && entries > 1) advice = "; is the first an index of the rows?";
  if (count == 2 * length && entries == count) advice = "; does it have decimal commas?";
  refuse("{} has {}{} {}{}, but should have {}{}", in_quotes(text), count > most_read(length) ? "at least " : "", count,
         noun, count == 1 ? "" : "s", length, advice);
}

void append_symbol(Received& received, std::string_view given, uint64_t q, std::string_view text) {
  const size_t position = received.symbols.size();
  std::optional<Symbol> symbol = given.size() == 1 && is_digit(given[0]) ? given[0] - '0' : symbol_in(given);
  if (q == kDecimalDigits + 1 && (given == "X" || given == "x")) symbol = kDecimalDigits;
  if (given == "?") {
    received.erasures.push_back(position);
    symbol = 0;
  }
  if (!symbol || *symbol >= q) {
    refuse("{} has {} at position {}; a symbol is an integer from 0 to {}, or ? if erased{}", in_quotes(text),
           in_quotes(given), position + 1, q - 1, given.size() > 1 ? likely_cause(given) : "");
  }
  received.symbols.push_back(*symbol);
}

bool is_one_number(std::string_view cell) {
  return cell.size() < 1000 && !std::ranges::all_of(cell, is_digit) && (symbol_in(cell) || real_in(cell));
}

// One number for the whole word. It needs all its digits, since a missing one could be missing at either end.
Word parse_hex_word(std::string_view text, uint64_t q, size_t length) {
  const size_t width = width_of(q);
  const size_t digits = (length * width + 3) / 4;
  if (text.size() != digits + 2)
    refuse("{} has {} hexadecimal digits, but should have {}", in_quotes(text), text.size() - 2, digits);
  Word word(length);
  const size_t spare = 4 * digits - length * width;
  for (size_t i = 0; i < 4 * digits; ++i) {
    const Symbol bit =
        std::string_view("0123456789abcdef").find(static_cast<char>(text[2 + i / 4] | 0x20)) >> (3 - i % 4) & 1;
    if (i < spare && bit != 0) refuse("{} is too large for {} bits", in_quotes(text), length * width);
    if (i >= spare) word[(i - spare) / width] = 2 * word[(i - spare) / width] + bit;
  }
  return word;
}

Received parse_soft_word(std::string_view text, const Cells& entries, uint64_t q, size_t length) {
  constexpr float kLargest = 1e30F;  // so that no sum over a word overflows
  if (!std::has_single_bit(q)) {
    refuse("{} has soft values, which stand for bits, but a symbol of this code is an integer from 0 to {}",
           in_quotes(text), q - 1);
  }
  if (delimiter_of(text) == ',' && entries.size() != cells_of(text, entries.size()).size())
    refuse("{} has both commas and blanks between its values; write any decimal comma as a point", in_quotes(text));
  const size_t width = width_of(q);
  Received received;
  for (const std::string& given : entries) {
    const std::optional<double> value = real_in(given);
    if (!value || std::abs(*value) > kLargest) {
      refuse("{} has {} at position {}; a soft value is a decimal within {:g} of 0, positive for the bit 0{}",
             in_quotes(text), in_quotes(given), received.soft.size() + 1, kLargest, likely_cause(given));
    }
    received.soft.push_back(static_cast<float>(*value));
  }
  if (entries.size() != length * width)
    refuse_length(text, entries.size(), entries.size(), length * width, "soft value", ", one a bit");
  received.symbols.resize(length);
  for (size_t bit = 0; bit < received.soft.size(); ++bit) {
    Symbol& symbol = received.symbols[bit / width];
    symbol = 2 * symbol + (received.soft[bit] < 0 ? 1 : 0);
  }
  return received;
}

}  // namespace

Received parse_word(std::string_view text, uint64_t q, size_t length) {
  text = word_content(text);
  if (is_hex(text) && length > 1 && std::has_single_bit(q)) return {parse_hex_word(text, q, length)};
  // Bits may come in groups, 1101 001, since no bit has two digits.
  const bool run_together = q == 2 ? CharacterSet(",;").find_in(text) == text.size()
                                   : length > 1 && CharacterSet(",;| \t").find_in(text) == text.size();
  Received received;
  const auto wants_more = [&] { return received.symbols.size() <= most_read(length); };
  const Cells entries = entries_of(text, length);
  for (std::string_view cell : entries) {
    const bool whole = !run_together || is_one_number(cell);
    while (!cell.empty() && wants_more()) {
      const size_t size = whole ? cell.size() : std::max<size_t>(1, character_size(cell));
      append_symbol(received, cell.substr(0, size), q, text);
      cell.remove_prefix(size);
    }
  }
  if (const size_t count = received.symbols.size(); count != length) {
    refuse_length(text, entries.size(), count, length, "symbol",
                  run_together && q > 10 ? "; put commas between them" : "");
  }
  return received;
}

Received parse_received(std::string_view text, uint64_t q, size_t length) {
  text = word_content(text);
  if (CharacterSet("+-.").find_in(text) == text.size()) return parse_word(text, q, length);
  // NumPy and MATLAB write symbols as 1.0e+00. Only for bits are there as many of them as of soft values.
  const Cells entries = entries_of(text, length * width_of(q));
  const bool are_symbols = entries.size() <= length && std::ranges::all_of(entries, [&](const std::string& entry) {
                             return entry == "?" || (entry[0] != '+' && symbol_in(entry).value_or(kMaxSymbol) < q);
                           });
  if (!are_symbols || (entries.size() < length && q == 2)) return parse_soft_word(text, entries, q, length);
  if (q == 2 && text.find('?') == std::string_view::npos) {
    refuse(R"({} could be bits, or soft values in which 1.0 means the bit 0; write bits as integers (fmt="%d" in )"
           "NumPy), or give a soft value its sign, as in +1.0",
           in_quotes(text));
  }
  return parse_word(text, q, length);
}

Received parse_integer_llrs(std::string_view text, size_t length) {
  text = word_content(text);
  const Cells entries = entries_of(text, length);
  Received received = parse_soft_word(text, entries, 2, length);
  for (size_t i = 0; i < length; ++i) {
    if (received.soft[i] == std::round(received.soft[i])) continue;
    refuse("{} has {} at position {}; give whole numbers, or leave out --integers", in_quotes(text),
           in_quotes(entries[i]), i + 1);
  }
  return received;
}

std::string format_word(WordView word, uint64_t q) { return fmt::format("{}", fmt::join(word, q == 2 ? "" : ",")); }

std::string format_word(WordView word, uint64_t q, const Shape& shape) {
  if (!is_decimal(shape) || shape.q > kDecimalDigits + 1 || q > kDecimalDigits + 1 || word.size() == 1)
    return format_word(word, q);
  std::string text;
  for (const Symbol symbol : word) text += "0123456789X"[symbol];
  return text;
}

}  // namespace fecsim
