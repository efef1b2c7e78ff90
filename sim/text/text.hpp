// Small helpers for reading what a user typed, and for showing it in a message.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace fecsim::text {

inline constexpr std::string_view kDigits = "0123456789";

// Of ASCII only, whatever the locale. They are objects so that algorithms inline them.
inline constexpr auto is_ascii = [](char c) { return (c & 0x80) == 0; };
inline constexpr auto is_blank = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; };
inline constexpr auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
inline constexpr auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
inline constexpr auto is_quote = [](char c) { return c == '"' || c == '\''; };

// Many times as fast as find_first_of, which matters for a line of many megabytes.
class CharacterSet {
 public:
  constexpr explicit CharacterSet(std::string_view members) {
    for (const char member : members) has_[static_cast<unsigned char>(member)] = true;
  }

  constexpr bool has(char c) const { return has_[static_cast<unsigned char>(c)]; }
  // The size of `text` if there is none.
  constexpr size_t find_in(std::string_view text, size_t at = 0) const {
    while (at < text.size() && !has(text[at])) ++at;
    return at;
  }
  constexpr bool covers(std::string_view text) const {
    return std::ranges::all_of(text, [&](char c) { return has(c); });
  }

 private:
  std::array<bool, 256> has_{};
};

// What comes before the next `end`, which is taken off `text` with it.
inline std::string_view take_until(char end, std::string_view& text) {
  const std::string_view piece = text.substr(0, text.find(end));
  text.remove_prefix(std::min(piece.size() + 1, text.size()));
  return piece;
}

std::string_view trimmed(std::string_view text);
// Whether so many letters stand in a row. Any character beyond ASCII counts as one.
bool has_word(std::string_view text, size_t letters);

// Of ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);

// The bytes of the well-formed UTF-8 character that `text` starts with, or 0.
size_t character_size(std::string_view text);
// Whether `text` starts with a character that a terminal would obey.
bool starts_with_control(std::string_view text);

// One line of valid UTF-8, cut after about `most` bytes.
std::string shortened(std::string_view text, size_t most = 60);
std::string in_quotes(std::string_view text);

// "codes[1].k" and "codes[1]".
std::string place_of(const std::string& place, std::string_view key);
std::string place_of(const std::string& place, size_t index);

}  // namespace fecsim::text
