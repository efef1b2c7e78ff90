#include "sim/text/title.hpp"

#include <algorithm>
#include <set>

#include "sim/text/cells.hpp"
#include "sim/text/number.hpp"
#include "sim/text/text.hpp"

namespace fecsim::text {
namespace {

constexpr CharacterSet kBetweenTokens(" \t,;|\"'[](){}");

bool is_any_letter(char c) { return is_letter(c) || !is_ascii(c); }

// Also with O and l typed for 0 and 1.
bool is_like_a_value(std::string_view token) {
  constexpr std::string_view kWords[] = {"true", "false", "nan", "inf", "-inf", "na", "none", "null"};
  constexpr CharacterSet kLikeDigits("0123456789?OolI");
  if (token.find("\uFF10") != token.npos || token.find("\uFF11") != token.npos) return true;  // full-width 0 and 1
  if (token == "-j" || token == "-1j" || token == "-i" || token == "-1i") return true;
  if (token == "I") return false;  // beside Q
  return kLikeDigits.covers(token) || is_hex(token) || Decimal::parse(token) ||
         std::ranges::count(kWords, lower_case(token)) > 0;
}

bool has_paired_brackets(std::string_view line) {
  return std::ranges::count(line, '[') == std::ranges::count(line, ']') &&
         std::ranges::count(line, '{') == std::ranges::count(line, '}');
}

}  // namespace

bool is_title(std::string_view line) {
  if (line.empty() || line.size() > kMaxRowBytes || !has_paired_brackets(line)) return false;
  size_t names = 0;
  size_t values = 0;
  size_t run = 0;
  bool worded = false;
  bool like_digits = false;
  std::set<std::string_view> seen;
  bool like_symbols = false;  // columns have different names, and none is a power
  for (size_t at = 0, end = 0; at < line.size(); at = end + 1) {
    end = kBetweenTokens.find_in(line, at);
    const std::string_view token = line.substr(at, end - at);
    if (token.empty()) continue;
    if (token[0] == '#') return false;  // a spreadsheet's error
    if (is_like_a_value(token)) {
      if (at == 0 || ++run == 3 || (token.size() > 3 && CharacterSet("01?").covers(token))) return false;
      ++values;
    } else {
      const auto letters = std::ranges::count_if(token, is_any_letter);
      // A check digit of ten is X.
      if (names + values == 0) like_digits = is_digit(token[0]) || token == "X" || 2 * letters + 1 < std::ssize(token);
      names += letters > 0 ? 1 : 0;
      like_symbols =
          like_symbols ||
          (letters > 0 && (token.find('^') != token.npos || (seen.size() < 1000 && !seen.insert(token).second)));
      worded = worded || has_word(token, 3);
      run = 0;
    }
  }
  return worded || (names > 0 && values == 0 && !like_digits && !like_symbols);
}

}  // namespace fecsim::text
