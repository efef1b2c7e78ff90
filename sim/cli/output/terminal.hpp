// Standard output and standard error, and text that is safe to show on them.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace fecsim {

// While one lives, what its thread prints and tells is kept in it and not written.
struct Transcript {
  Transcript();
  ~Transcript();
  Transcript(const Transcript&) = delete;
  Transcript& operator=(const Transcript&) = delete;

  std::string printed;
  std::string told;
  Transcript* outer;
};

// Results. These throw std::runtime_error if standard output cannot be written.
void print(std::string_view text);
void print_line(std::string_view text);
void flush_output();

// A message on standard error, made printable.
void tell(std::string_view message);
void warn(std::span<const std::string> warnings);

// Spells out, as \x1b, each byte of a control character that is not in `kept`, and each that is not UTF-8.
// Whatever came from a file or an argument passes through this on its way to a terminal.
std::string printable(std::string_view text, std::string_view kept = "");

}  // namespace fecsim
