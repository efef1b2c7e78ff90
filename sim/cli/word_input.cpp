#include "sim/cli/word_input.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <optional>

#include "codes/core/error.hpp"
#include "sim/cli/output/terminal.hpp"

namespace fecsim {
namespace {

constexpr size_t kMaxLineBytes = size_t{1} << 24;

std::optional<std::string> read_line() {
  std::string line;
  for (int byte = std::getchar(); byte != EOF; byte = std::getchar()) {
    if (byte == '\n') return line;
    if (line.size() == kMaxLineBytes) refuse("longer than {} bytes; give one word a line", kMaxLineBytes);
    line += static_cast<char>(byte);
  }
  if (std::ferror(stdin)) refuse("cannot be read: {}", std::strerror(errno));
  if (line.empty()) return {};
  return line;
}

std::string_view trimmed(std::string_view line) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  constexpr std::string_view kSpace = " \t\r";
  if (line.starts_with(kByteOrderMark)) line.remove_prefix(kByteOrderMark.size());
  const size_t first = line.find_first_not_of(kSpace);
  return first == std::string_view::npos ? "" : line.substr(first, line.find_last_not_of(kSpace) + 1 - first);
}

}  // namespace

void answer_each_word(const std::vector<std::string>& words,
                      const std::function<std::string(std::string_view)>& answer) {
  for (size_t i = 0; i < words.size(); ++i) {
    print_line(at_place(fmt::format("word {}", i + 1), [&] { return answer(words[i]); }));
  }
  if (!words.empty()) return;

  for (size_t number = 1;; ++number) {
    const std::string place = fmt::format("standard input, line {}", number);
    const std::optional<std::string> line = at_place(place, read_line);
    if (!line) return;
    const std::string_view word = trimmed(*line);
    if (word.empty()) continue;
    print_line(at_place(place, [&] { return answer(word); }));
    flush_output();  // another program may be waiting for this answer before it sends the next word
  }
}

}  // namespace fecsim
