// The cells of one row of a table.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "codes/core/code.hpp"
#include "codes/core/parameter.hpp"

namespace fecsim::text {

inline constexpr Symbol kMaxSymbol = std::numeric_limits<Symbol>::max();
// The longest word, with each value written as NumPy's savetxt does, is a small part of this.
inline constexpr size_t kMaxRowBytes = size_t{1} << 24;

using Cells = std::vector<std::string>;

// Without blanks at its ends, empty cells at its end, or quotes round the whole. If not empty, it has a cell.
std::string_view row_content(std::string_view text);
// A bar, a semicolon, a tab or a comma; or a space if only blanks set the cells apart.
char delimiter_of(std::string_view row);
// Some may be empty. It stops once there are more than `most`.
Cells cells_of(std::string_view row, size_t most = SIZE_MAX);

// 0x and then hexadecimal digits.
bool is_hex(std::string_view cell);
// Reads 12, -3, 0xC, 1.2e+01 and True, up to 2^32 - 1 in size.
std::optional<int64_t> integer_in(std::string_view cell);
std::optional<Symbol> symbol_in(std::string_view cell);
// It may have a decimal comma.
std::optional<double> real_in(std::string_view cell);
// What a cell that is no number probably is, beginning "; ", or nothing.
std::string likely_cause(std::string_view cell);
// Says that the cell at `index` is not what is `expected`. `zero` is how a cell that was left empty may be written.
[[noreturn]] void refuse_cell(std::string_view cell, size_t index, std::string_view expected,
                              std::string_view zero = "0 for a zero");

void require_row_length(size_t entries, size_t most = kMaxLength);

// What a row that is one run of digits means: "1011" is four entries, or one.
enum class LoneDigits { separate, one_number };

Word parse_row(std::string_view text, LoneDigits lone_digits, size_t most = kMaxLength);
Integers whole_numbers_in(std::string_view row);

}  // namespace fecsim::text
