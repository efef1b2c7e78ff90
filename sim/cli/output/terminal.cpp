#include "sim/cli/output/terminal.hpp"

#include <fmt/format.h>

#include <bit>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <utility>

namespace fecsim {
namespace {

thread_local Transcript* open_transcript = nullptr;

[[noreturn]] void fail_to_print() {
  throw std::runtime_error(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
}

bool is_control(char32_t character) {
  const bool reorders = (character >= 0x202A && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
  return character < 0x20 || (character >= 0x7F && character < 0xA0) || reorders;
}

// The bytes in the first character, or 0 if that is a control character or not UTF-8.
size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const size_t length = std::countl_one(lead);
  if (length == 0) return is_control(lead) ? 0 : 1;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  char32_t character = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return 0;
    character = character << 6 | (byte & 0x3F);
  }
  const size_t shortest = character < 0x80 ? 1 : character < 0x800 ? 2 : character < 0x10000 ? 3 : 4;
  const bool exists = character <= 0x10FFFF && (character < 0xD800 || character > 0xDFFF);
  return length == shortest && exists && !is_control(character) ? length : 0;
}

}  // namespace

Transcript::Transcript() : outer(std::exchange(open_transcript, this)) {}

Transcript::~Transcript() { open_transcript = outer; }

void print(std::string_view text) {
  if (open_transcript != nullptr) return void(open_transcript->printed += text);
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) fail_to_print();
}

void print_line(std::string_view text) {
  print(text);
  print("\n");
}

void flush_output() {
  if (std::fflush(stdout) != 0) fail_to_print();
}

void tell(std::string_view message) {
  if (open_transcript != nullptr) return void(open_transcript->told += printable(message, "\n") + "\n");
  std::fflush(stdout);  // keeps the order where both streams go to one file
  std::fputs(fmt::format("fecsim: {}\n", printable(message, "\n")).c_str(), stderr);
}

void warn(std::span<const std::string> warnings) {
  for (const std::string& warning : warnings) tell("warning: " + warning);
}

std::string printable(std::string_view text, std::string_view kept) {
  std::string shown;
  while (!text.empty()) {
    const size_t length = kept.find(text.front()) != std::string_view::npos ? 1 : printable_length(text);
    if (length > 0) {
      shown += text.substr(0, length);
    } else {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
    }
    text.remove_prefix(length > 0 ? length : 1);
  }
  return shown;
}

}  // namespace fecsim
