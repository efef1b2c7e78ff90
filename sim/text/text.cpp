#include "sim/text/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdint>

namespace fecsim::text {

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  text.remove_prefix(std::ranges::find_if_not(text, is_blank) - text.begin());
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

size_t character_size(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  if (lead < 0x80) return 1;
  const size_t size = std::countl_one(lead);
  if (size < 2 || size > 4 || size > text.size()) return 0;
  uint32_t character = lead & (0x7F >> size);
  for (const char byte : text.substr(1, size - 1)) {
    if ((byte & 0xC0) != 0x80) return 0;
    character = character << 6 | (byte & 0x3F);
  }
  constexpr uint32_t kLeastOfSize[] = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = character >= 0xD800 && character < 0xE000;
  return character < kLeastOfSize[size] || character > 0x10FFFF || surrogate ? 0 : size;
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
