#include "sim/text/npy.hpp"

#if __has_include(<xtensor/io/xnpy.hpp>)
#include <xtensor/io/xnpy.hpp>
#else
#include <xtensor/xnpy.hpp>
#endif

#include "codes/core/error.hpp"

namespace fecsim::text {
namespace {

// A float keeps its point, by which a soft value is told from a symbol.
template <class Number>
void print_entry(const char* bytes, bool swaps, std::string& text) {
  std::array<char, sizeof(Number)> copy;
  std::copy_n(bytes, copy.size(), copy.begin());
  if (swaps) std::ranges::reverse(copy);
  fmt::format_to(std::back_inserter(text), fmt::runtime(std::is_integral_v<Number> ? "{}" : "{:#}"),
                 std::bit_cast<Number>(copy));
}

template <class Part>
void print_complex(const char* bytes, bool swaps, std::string& text) {
  print_entry<Part>(bytes, swaps, text);
  text += '+';
  print_entry<Part>(bytes + sizeof(Part), swaps, text);
  text += 'j';
}

struct NpyType {
  std::string_view name;
  void (*print)(const char*, bool, std::string&);
};
constexpr NpyType kNpyTypes[] = {
    {"b1", print_entry<uint8_t>},  {"u1", print_entry<uint8_t>},  {"u2", print_entry<uint16_t>},
    {"u4", print_entry<uint32_t>}, {"u8", print_entry<uint64_t>}, {"i1", print_entry<int8_t>},
    {"i2", print_entry<int16_t>},  {"i4", print_entry<int32_t>},  {"i8", print_entry<int64_t>},
    {"f4", print_entry<float>},    {"f8", print_entry<double>},   {"c8", print_complex<float>},
    {"c16", print_complex<double>}};

}  // namespace

// xtensor's own loader wants one dtype named in advance, and believes any size that a header claims.
std::string rows_of_npy(const std::string& bytes) {
  const size_t start = std::min(bytes.find('{', 10), bytes.size());
  const std::string header = bytes.substr(start, bytes.find('\n', start) + 1 - start);
  std::string type;
  bool by_columns = false;
  std::vector<size_t> shape;
  try {
    if (!header.ends_with('\n') || header.size() > 1000) throw std::runtime_error("");
    xt::detail::parse_header(header, type, &by_columns, shape);
  } catch (const std::exception&) {
    refuse("this .npy file is damaged, or its dtype is not a number; save a dense array");
  }
  const NpyType* known = std::ranges::find(kNpyTypes, type.substr(1), &NpyType::name);
  if (known == std::end(kNpyTypes)) refuse("the array's dtype is {}; save integers, floats or complex numbers", type);
  if (shape.size() == 1) shape.insert(shape.begin(), 1);
  if (shape.size() != 2 || shape[0] == 0 || shape[1] == 0)
    refuse("the array is empty, or has neither one nor two dimensions");
  const auto [rows, columns, size] = std::array{shape[0], shape[1], std::stoul(type.substr(2))};
  const std::string_view entries = std::string_view(bytes).substr(start + header.size());
  if (std::max(rows, columns) > entries.size() || rows * columns * size != entries.size())
    refuse("this .npy file has {} bytes for {} by {} entries of {}; is it cut short?", entries.size(), rows, columns,
           size);

  const bool swaps = type[0] == (std::endian::native == std::endian::little ? '>' : '<');
  std::string text;
  for (size_t row = 0; row < rows; ++row) {
    for (size_t column = 0; column < columns; ++column) {
      text += column == 0 ? '[' : ' ';
      known->print(&entries[size * (by_columns ? column * rows + row : row * columns + column)], swaps, text);
    }
    // Alone in a row, 12 would be read as two entries.
    text += columns == 1 && (type[1] == 'i' || type[1] == 'u') ? "e0]\n" : "]\n";
  }
  return text;
}

std::string npy_header(size_t rows, size_t columns, size_t bytes) {
  std::ostringstream header;
  xt::detail::write_header(header, fmt::format("<u{}", bytes), false, std::vector{rows, columns});
  return header.str();
}

}  // namespace fecsim::text
