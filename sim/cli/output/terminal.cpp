#include "sim/cli/output/terminal.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <utility>

#include "sim/text/text.hpp"

namespace fecsim {
namespace {

thread_local Transcript* open_transcript = nullptr;

[[noreturn]] void fail_to_print() {
  throw std::runtime_error(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
}

// The bytes in the first character, or 0 if that is not UTF-8, is a control character, or reorders the text.
size_t printable_length(std::string_view shown) {
  const std::string_view first = shown.substr(0, text::character_size(shown));
  // NOLINTNEXTLINE(misc-misleading-bidirectional)
  const bool reorders = (first >= "\u202A" && first <= "\u202E") || (first >= "\u2066" && first <= "\u2069");
  return text::starts_with_control(shown) || reorders ? 0 : first.size();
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
