#include "sim/text/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <cstdint>

namespace fecsim::text {

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  text.remove_prefix(std::ranges::find_if_not(text, is_blank) - text.begin());
  return text;
}

bool has_word(std::string_view text, size_t letters) {
  size_t run = 0;
  return std::ranges::any_of(text,
                             [&](char c) { return (run = is_letter(c) || !is_ascii(c) ? run + 1 : 0) == letters; });
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

size_t character_size(std::string_view text) {
  const auto* next = text.begin();
  return boost::locale::utf::is_valid_codepoint(boost::locale::utf::utf_traits<char>::decode(next, text.end()))
             ? next - text.begin()
             : 0;
}

bool starts_with_control(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  return lead < 0x20 || lead == 0x7F || (lead == 0xC2 && text.size() > 1 && static_cast<uint8_t>(text[1]) < 0xA0);
}

std::string shortened(std::string_view text, size_t most) {
  std::string shown;
  while (!text.empty() && shown.size() < most) {
    const size_t size = character_size(text);
    if (size == 0 || starts_with_control(text)) {
      shown += fmt::format("\\x{:02x}", static_cast<uint8_t>(text[0]));
      text.remove_prefix(1);
    } else {
      shown += text.substr(0, size);
      text.remove_prefix(size);
    }
  }
  return text.empty() ? shown : shown + "...";
}

std::string in_quotes(std::string_view text) { return fmt::format("\"{}\"", shortened(text)); }

std::string place_of(const std::string& place, std::string_view key) {
  return place.empty() ? shortened(key) : fmt::format("{}.{}", place, shortened(key));
}

std::string place_of(const std::string& place, size_t index) { return fmt::format("{}[{}]", place, index); }

}  // namespace fecsim::text
