#include "sim/experiment/word_text.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "codes/core/decimal.hpp"
#include "codes/core/error.hpp"
#include "sim/experiment/text.hpp"

namespace fecsim {
namespace {

using namespace experiment;

constexpr std::string_view kSeparators = ", \t";

// Takes the next symbol off `text`, with the blanks and the one comma that follow it.
std::string_view take_symbol(std::string_view& text, bool one_character) {
  const std::string_view symbol =
      text.substr(0, one_character ? std::max<size_t>(1, character_size(text)) : text.find_first_of(kSeparators));
  text = trimmed(text.substr(symbol.size()));
  if (text.starts_with(',')) text = trimmed(text.substr(1));
  return symbol;
}

}  // namespace

Received parse_word(std::string_view text, uint64_t q, size_t length) {
  text = trimmed(text);
  // Bits may come in groups, 1101 001, since no bit has two digits.
  const bool run_together =
      q == 2 ? text.find(',') == text.npos : length > 1 && text.find_first_of(kSeparators) == text.npos;
  Received received;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view given = take_symbol(rest, run_together);
    const size_t position = received.symbols.size();
    Symbol symbol = 0;
    if (given == "?") {
      received.erasures.push_back(position);
    } else if (q == kDecimalDigits + 1 && (given == "X" || given == "x")) {
      symbol = kDecimalDigits;
    } else if (const auto [end, error] = std::from_chars(given.data(), given.data() + given.size(), symbol);
               error != std::errc() || end != given.data() + given.size() || symbol >= q) {
      refuse("{} has {} at position {}; a symbol is an integer from 0 to {}, or ? if erased", in_quotes(text),
             in_quotes(given), position + 1, q - 1);
    }
    received.symbols.push_back(symbol);
  }
  if (const size_t count = received.symbols.size(); count != length) {
    refuse("{} has {} symbol{}, but should have {}{}", in_quotes(text), count, count == 1 ? "" : "s", length,
           run_together && q > 10 ? "; put commas between them" : "");
  }
  return received;
}

Received parse_soft_word(std::string_view text, uint64_t q, size_t length) {
  constexpr float kLargest = 1e30F;  // so that no sum over a word overflows
  text = trimmed(text);
  if (!std::has_single_bit(q)) {
    refuse("{} has soft values, which stand for bits, but a symbol of this code is an integer from 0 to {}",
           in_quotes(text), q - 1);
  }
  Received received;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view given = take_symbol(rest, false);
    const std::string_view number = given.substr(given.starts_with('+') && !given.starts_with("+-") ? 1 : 0);
    double value = 0;
    const auto [end, error] = std::from_chars(number.data(), number.data() + number.size(), value);
    if (error != std::errc() || end != number.data() + number.size() || !(std::abs(value) <= kLargest)) {
      refuse("{} has {} at position {}; a soft value is a decimal within {:g} of 0, positive for the bit 0",
             in_quotes(text), in_quotes(given), received.soft.size() + 1, kLargest);
    }
    received.soft.push_back(static_cast<float>(value));
  }
  const size_t width = width_of(q);
  if (const size_t count = received.soft.size(); count != length * width) {
    refuse("{} has {} soft value{}, but should have {}, one a bit", in_quotes(text), count, count == 1 ? "" : "s",
           length * width);
  }
  received.symbols.resize(length);
  for (size_t bit = 0; bit < received.soft.size(); ++bit) {
    Symbol& symbol = received.symbols[bit / width];
    symbol = 2 * symbol + (received.soft[bit] < 0 ? 1 : 0);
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
