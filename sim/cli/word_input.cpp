#include "sim/cli/word_input.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <iostream>
#include <optional>

#include "codes/core/error.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/text/table.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim {
namespace {

// It reads no further than the end of the line, since the next may come only once this one is answered.
std::optional<std::string> next_line(bool& after_return) {
  std::string line;
  for (int byte = 0; (byte = getchar_unlocked()) != EOF;) {
    if (std::exchange(after_return, byte == '\r') && byte == '\n') continue;
    if (byte == '\r' || byte == '\n') return line;
    if (line.size() == text::kMaxRowBytes) refuse("longer than {} MiB; give one word a line", text::kMaxRowBytes >> 20);
    line += static_cast<char>(byte);
  }
  if (std::ferror(stdin) != 0) refuse("cannot be read: {}", std::strerror(errno));
  return line.empty() ? std::nullopt : std::optional(line);
}

void for_each_input_line(const std::function<void(std::string_view)>& visit) {
  // No line of UTF-8 starts as a byte-order mark of UTF-16 or a .npy file does, and those are read whole.
  if (const int first = std::cin.peek(); first == 0xFF || first == 0xFE || first == 0x93) {
    const std::string whole = text::table_text(text::read_bytes(std::cin));
    for (std::string_view rest = whole; !rest.empty();) visit(text::take_until('\n', rest));
    return;
  }
  bool after_return = false;
  for (size_t number = 1;; ++number) {
    std::optional<std::string> line;
    try {
      if (!(line = next_line(after_return))) return;
      line = text::plain_text(*line);
    } catch (const InputError& error) {
      constexpr std::string_view kOwnLine = "line 1: ";
      const std::string_view cause = error.what();
      refuse("line {}: {}", number, cause.substr(cause.starts_with(kOwnLine) ? kOwnLine.size() : 0));
    }
    visit(*line);
  }
}

// No word starts with an empty entry, but pandas' header does, above its index.
void answer_whole_table(const std::function<std::string(std::string_view)>& answer) {
  const text::Table table(text::table_text(text::read_bytes(std::cin)));
  for (const text::Heading& heading : table.headings()) {
    if (!heading.is_comment) tell(fmt::format("standard input, line {}: skipped as a title", heading.line));
  }
  table.for_each_row([&](size_t, std::string_view row) { print_line(answer(row)); });
}

void answer_each_line(const std::function<std::string(std::string_view)>& answer) {
  if (const int first = std::cin.peek(); first == ',' || first == ';') return answer_whole_table(answer);
  bool is_first = true;
  text::RowReader rows([&](const text::TextRow& row) {
    print_line(answer(row.text));
    flush_output();  // another program may be waiting for this answer before it sends the next word
    if (std::exchange(is_first, false) && !row.bracketed && text::counts_up(text::cells_of(row.text)) &&
        row.text.starts_with('0') && text::cells_of(row.text).size() > 2) {
      tell(fmt::format("standard input, line {}: taken as a word; if it numbers the columns, start it with #",
                       row.line));
    }
  });
  size_t number = 0;
  for_each_input_line([&](std::string_view line) {
    rows.read_line(line);
    // Answers no longer match lines one for one, so this is never passed over in silence.
    if (rows.heading_line() == ++number) tell(fmt::format("standard input, line {}: skipped as a title", number));
  });
  rows.finish();
}

}  // namespace

void answer_each_word(const std::vector<std::string>& words,
                      const std::function<std::string(std::string_view)>& answer) {
  for (size_t i = 0; i < words.size(); ++i) {
    print_line(at_place(fmt::format("word {}", i + 1), [&] { return answer(words[i]); }));
  }
  if (!words.empty()) return;
  try {
    answer_each_line(answer);
  } catch (const InputError& error) {
    refuse("standard input, {}", error.what());
  }
}

}  // namespace fecsim
