// Rows of numbers in text, as people and programs write them.
#pragma once

#include <limits>
#include <optional>
#include <string_view>

#include "codes/core/word.hpp"

namespace fecsim::experiment {

inline constexpr Symbol kMaxSymbol = std::numeric_limits<Symbol>::max();

// What a row that is one run of digits means: "1011" is four entries, or one.
enum class LoneDigits { separate, one_number };

// Entries are set apart by blanks, by commas or by semicolons, and may be in quotes or written as 1.0e+00.
Word parse_row(std::string_view text, LoneDigits lone_digits);

struct Line {
  size_t number;  // from 1
  std::string_view text;
};

// Hands out the lines that hold something, without their comments: from #, % or // on.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}
  std::optional<Line> next();

 private:
  std::string_view rest_;
  size_t number_ = 0;
};

}  // namespace fecsim::experiment
