#include "sim/cli/word_input.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <optional>

#include "codes/core/error.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/text/cells.hpp"
#include "sim/text/rows.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim {
namespace {

using text::Encoding;

// Reads no further than the end of each line, since the next may come only once this one is answered.
class InputLines {
 public:
  InputLines() {
    for (int byte = 0; start_.size() < 2 && (byte = std::getchar()) != EOF;) start_ += static_cast<char>(byte);
    encoding_ = text::encoding_of(start_);
  }

  std::optional<std::string> next() {
    // A byte-order mark tells plain_text the encoding.
    std::string bytes = encoding_ == Encoding::utf8        ? "\uFEFF"
                        : encoding_ == Encoding::utf16_big ? "\xFE\xFF"
                                                           : "\xFF\xFE";
    const size_t mark = bytes.size();
    for (size_t size = mark; take_unit(bytes); size = bytes.size()) {
      const bool ends_crlf = std::exchange(after_return_, unit_ == '\r') && unit_ == '\n';
      if (unit_ == '\r' || unit_ == '\n') {
        bytes.resize(size);
        if (!ends_crlf) return text::plain_text(bytes);
      }
      if (size > text::kMaxRowBytes) refuse("longer than {} MiB; give one word a line", text::kMaxRowBytes >> 20);
    }
    if (std::ferror(stdin)) refuse("cannot be read: {}", std::strerror(errno));
    if (bytes.size() == mark) return {};
    return text::plain_text(bytes);
  }

 private:
  // Appends one byte, or two of UTF-16.
  bool take_unit(std::string& bytes) {
    unit_ = 0;
    for (int i = 0; i < (encoding_ == Encoding::utf8 ? 1 : 2); ++i) {
      const int byte = taken_ < start_.size() ? static_cast<uint8_t>(start_[taken_++]) : getchar_unlocked();
      if (byte == EOF) return false;
      bytes += static_cast<char>(byte);
      unit_ = encoding_ == Encoding::utf16_big ? unit_ << 8 | byte : unit_ | byte << 8 * i;
    }
    return true;
  }

  std::string start_;
  size_t taken_ = 0;
  Encoding encoding_ = Encoding::utf8;
  int unit_ = 0;
  bool after_return_ = false;
};

// As pandas heads columns that have no names.
bool numbers_columns(std::string_view row) {
  text::Cells cells(row);
  while (const std::optional<std::string_view> cell = cells.next()) {
    if (*cell != std::to_string(cells.count() - 1)) return false;
  }
  return cells.count() > 2;
}

void answer_each_line(const std::function<std::string(std::string_view)>& answer) {
  bool is_first = true;
  text::RowReader rows([&](const text::TextRow& row) {
    print_line(answer(row.text));
    flush_output();  // another program may be waiting for this answer before it sends the next word
    if (std::exchange(is_first, false) && !row.bracketed && numbers_columns(row.text)) {
      tell(fmt::format("standard input, line {}: taken as a word; if it numbers the columns, start it with #",
                       row.line));
    }
  });
  InputLines lines;
  for (size_t number = 1;; ++number) {
    std::optional<std::string> line;
    try {
      line = lines.next();
    } catch (const InputError& error) {
      constexpr std::string_view kOwnLine = "line 1: ";
      const std::string_view cause = error.what();
      refuse("line {}: {}", number, cause.substr(cause.starts_with(kOwnLine) ? kOwnLine.size() : 0));
    }
    if (!line) return rows.finish();
    rows.read_line(*line);
    // Answers no longer match lines one for one, so this is never passed over in silence.
    if (rows.heading_line() == number) tell(fmt::format("standard input, line {}: skipped as a title", number));
  }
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
