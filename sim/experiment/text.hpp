// Small helpers for reading what a user typed, and for showing it in a message.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace fecsim::experiment {

inline constexpr std::string_view kBlanks = " \t\r\n";
inline constexpr std::string_view kDigits = "0123456789";

std::string_view trimmed(std::string_view text);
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

}  // namespace fecsim::experiment
