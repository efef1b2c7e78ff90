#include "sim/text/npy.hpp"

#include <bit>
#include <cmath>

#include "codes/core/error.hpp"
#include "sim/text/cells.hpp"
#include "sim/text/text.hpp"

namespace fecsim::text {
namespace {

uint64_t number_in(std::string_view bytes, bool is_big_endian) {
  uint64_t number = 0;
  for (size_t i = 0; i < bytes.size(); ++i)
    number = number << 8 | static_cast<uint8_t>(bytes[is_big_endian ? i : bytes.size() - 1 - i]);
  return number;
}

// The header is a Python dict.
std::string_view value_in(std::string_view header, std::string_view key, std::string_view ends) {
  const size_t colon = header.find(':', header.find(key));
  const size_t start = colon == std::string_view::npos ? colon : header.find_first_not_of(" '\"(", colon + 1);
  if (start == std::string_view::npos) refuse("this .npy file is damaged: its header has no {}", key);
  return header.substr(start, header.find_first_of(ends, start) - start);
}

double entry_of(uint64_t bits, char kind, size_t size) {
  if (kind == 'f') return size == 4 ? std::bit_cast<float>(static_cast<uint32_t>(bits)) : std::bit_cast<double>(bits);
  const size_t spare = 64 - 8 * size;
  return kind == 'i' ? static_cast<double>(static_cast<int64_t>(bits << spare) >> spare) : static_cast<double>(bits);
}

}  // namespace

Matrix parse_npy(std::string_view bytes, const SizeCheck& check_size) {
  const size_t start = bytes.size() > 6 && bytes[6] == 1 ? 10 : 12;
  const size_t length = bytes.size() < start ? 0 : number_in(bytes.substr(8, start - 8), false);
  if (bytes.size() < start + length) refuse("this .npy file is cut short in its header");
  const std::string_view header = bytes.substr(start, length);
  bytes.remove_prefix(start + length);

  const std::string_view type = value_in(header, "descr", "'\"");
  constexpr std::string_view kTypes[] = {"b1", "u1", "u2", "u4", "u8", "i1", "i2", "i4", "i8", "f4", "f8"};
  if (type.size() != 3 || std::ranges::count(kTypes, type.substr(1)) == 0)
    refuse("the array's dtype is {}; save a dense array of integers", in_quotes(type));
  const size_t size = type[2] - '0';
  Word shape = parse_row(value_in(header, "shape", ")"), LoneDigits::one_number, 64);
  if (shape.size() == 1) shape.insert(shape.begin(), 1);
  if (shape.size() != 2 || weight(shape) != 2) refuse("the array is empty, or has neither one nor two dimensions");
  check_size(shape[0], shape[1]);
  Matrix matrix(shape[0], shape[1]);
  const size_t count = matrix.rows() * matrix.columns();
  if (bytes.size() != count * size)
    refuse("this .npy file should have {} bytes of entries, and has {}", count * size, bytes.size());

  const bool by_columns = value_in(header, "fortran_order", ",}") == "True";
  for (size_t i = 0; i < count; ++i) {
    const size_t row = by_columns ? i % matrix.rows() : i / matrix.columns();
    const size_t column = by_columns ? i / matrix.rows() : i % matrix.columns();
    const double entry = entry_of(number_in(bytes.substr(i * size, size), type[0] == '>'), type[1], size);
    if (!(entry >= 0 && entry <= kMaxSymbol && entry == std::floor(entry)))
      refuse("row {}, column {} holds {}, but a symbol is an integer from 0 to q - 1", row + 1, column + 1, entry);
    matrix[row][column] = static_cast<Symbol>(entry);
  }
  return matrix;
}

}  // namespace fecsim::text
