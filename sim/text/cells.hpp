// The entries of one row of a table.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "codes/core/code.hpp"

namespace fecsim::text {

inline constexpr Symbol kMaxSymbol = std::numeric_limits<Symbol>::max();
// The longest word, with each value written as NumPy's savetxt does, is a small part of this.
inline constexpr size_t kMaxRowBytes = size_t{1} << 24;

// Without blanks at its ends, empty entries at its end, or quotes round the whole. If not empty, it has an entry.
std::string_view row_content(std::string_view text);

// Entries are set apart by blanks, commas or semicolons, and may be in quotes.
class Cells {
 public:
  explicit Cells(std::string_view text) : rest_(row_content(text)) {}

  // Refuses an empty entry, and NumPy's sign for entries left out.
  std::optional<std::string_view> next();
  // Of the entries handed out so far.
  size_t count() const { return count_; }
  bool done() const { return rest_.empty(); }
  // A mixture could be decimal commas, or several rows on one line.
  void require_one_separator() const;

 private:
  void take_separator();

  std::string_view rest_;
  size_t count_ = 0;
  char separator_ = 0;
  char other_separator_ = 0;
};

// 0x and then hexadecimal digits.
bool is_hex(std::string_view cell);

// Reads 12, 0xC, 1.2e+01 and True.
std::optional<Symbol> symbol_in(std::string_view cell);

// What a cell that is no symbol probably is, beginning "; ", or nothing.
std::string likely_cause(std::string_view cell);

void require_row_length(size_t entries, size_t most = kMaxLength);

// What a row that is one run of digits means: "1011" is four entries, or one.
enum class LoneDigits { separate, one_number };

Word parse_row(std::string_view text, LoneDigits lone_digits, size_t most = kMaxLength);

}  // namespace fecsim::text
