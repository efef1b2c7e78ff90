#include "sim/python/arrays.hpp"

#include <cstring>

#include "channels/channel.hpp"
#include "codes/simd/llrs.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim::python {
namespace {

// Eight bytes of 0 or 1 times this have their bits in the top byte, first highest; and a byte times it spreads them
// again.
constexpr uint64_t kDiagonal = 0x8040201008040201;
constexpr uint64_t kLowBits = 0x0101010101010101;

using FourFloats = float __attribute__((vector_size(16)));

// A square of four rows, which lie a stride apart.
inline void transpose_square(const float* from, size_t from_stride, float* to, size_t to_stride) {
  FourFloats rows[4];
  for (size_t i = 0; i < 4; ++i) std::memcpy(&rows[i], from + i * from_stride, sizeof(FourFloats));
  const auto low = [](FourFloats a, FourFloats b) { return FourFloats{a[0], b[0], a[1], b[1]}; };
  const auto high = [](FourFloats a, FourFloats b) { return FourFloats{a[2], b[2], a[3], b[3]}; };
  const FourFloats pairs[4] = {low(rows[0], rows[2]), low(rows[1], rows[3]), high(rows[0], rows[2]),
                               high(rows[1], rows[3])};
  const FourFloats columns[4] = {low(pairs[0], pairs[1]), high(pairs[0], pairs[1]), low(pairs[2], pairs[3]),
                                 high(pairs[2], pairs[3])};
  for (size_t i = 0; i < 4; ++i) std::memcpy(to + i * to_stride, &columns[i], sizeof(FourFloats));
}

py::object new_array(size_t rows, size_t columns, const char* type) {
  return py::module_::import("numpy").attr("empty")(py::make_tuple(rows, columns), type);
}

template <class Item>
uint32_t packed(const Item* symbols, size_t count, size_t width) {
  uint32_t piece = 0;
  size_t i = 0;
  for (uint64_t bytes = 0; sizeof(Item) == 1 && width == 1 && i + 8 <= count; i += 8) {
    std::memcpy(&bytes, symbols + i, 8);
    piece = piece << 8 | static_cast<uint32_t>(bytes * kDiagonal >> 56);
  }
  for (; i < count; ++i) piece = static_cast<uint32_t>(uint64_t{piece} << width) | symbols[i];
  return piece;
}

template <class Item>
void unpack(uint32_t piece, size_t count, size_t width, Item* symbols) {
  size_t i = 0;
  for (; sizeof(Item) == 1 && width == 1 && i + 8 <= count; i += 8) {
    const uint64_t bytes = (piece >> (count - 8 - i) & 0xFF) * kDiagonal >> 7 & kLowBits;
    std::memcpy(symbols + i, &bytes, 8);
  }
  for (; i < count; ++i)
    symbols[i] = static_cast<Item>(piece >> (count - 1 - i) * width & ((uint64_t{1} << width) - 1));
}

// The usual case, with nothing left to decide in the loop.
void unpack_bits(const PerLane<uint32_t>& pieces, size_t rows, uint8_t* bits, size_t stride) {
  for (size_t lane = 0; lane < rows; ++lane) unpack(pieces[lane], 32, 1, bits + lane * stride);
}

void require_columns(size_t given, size_t needed) {
  if (given != needed)
    throw std::invalid_argument(fmt::format("the array has {} columns, and needs {}", given, needed));
}

}  // namespace

Table::Table(const py::object& array) {
  if (array.is_none()) return;
  const py::buffer_info table = py::buffer(array).request();
  if (table.ndim != 2 || PyBuffer_IsContiguous(table.view(), 'C') == 0 || (table.itemsize != 1 && table.itemsize != 4))
    throw std::invalid_argument("this is no table of symbols or values");
  data_ = static_cast<uint8_t*>(table.ptr);
  rows_ = table.shape[0];
  columns_ = table.shape[1];
  item_bytes_ = table.itemsize;
  holds_floats_ = table.format.ends_with('f');
}

Table Table::from(size_t first) const {
  if (first >= rows_) return *this;
  Table part = *this;
  part.data_ += first * columns_ * item_bytes_;
  part.rows_ = std::min(kLanes, rows_ - first);
  return part;
}

void Table::to_symbols(const Batch& words) const {
  require_columns(columns_, words.length());
  const size_t width = words.width;
  PerLane<uint32_t> pieces{};
  for (size_t first = 0; first < columns_; first += 32 / width) {
    const size_t count = std::min(32 / width, columns_ - first);
    for (size_t lane = 0; lane < rows_; ++lane)
      pieces[lane] = item_bytes_ == 1 ? packed(row<uint8_t>(lane) + first, count, width)
                                      : packed(row<uint32_t>(lane) + first, count, width);
    values_to_rows(pieces, words.bits.subspan(first * width, count * width));
  }
}

void Table::take_symbols(const Batch& words) const {
  require_columns(columns_, words.length());
  const size_t width = words.width;
  PerLane<uint32_t> pieces;
  for (size_t first = 0; first < columns_; first += 32 / width) {
    const size_t count = std::min(32 / width, columns_ - first);
    rows_to_values(words.bits.subspan(first * width, count * width), pieces);
    if (item_bytes_ == 1 && count == 32) {
      unpack_bits(pieces, rows_, row<uint8_t>(0) + first, columns_);
      continue;
    }
    for (size_t lane = 0; lane < rows_; ++lane)
      item_bytes_ == 1 ? unpack(pieces[lane], count, width, row<uint8_t>(lane) + first)
                       : unpack(pieces[lane], count, width, row<uint32_t>(lane) + first);
  }
}

// The lanes that share a cache line of a batch are 32 rows apart. The columns go a cache line of a row at a time.
template <bool kToBatch>
void Table::move_values(SoftValues values) const {
  constexpr size_t kGroup = PerLane<float>::kPieces;
  constexpr size_t kApart = kLanes / kGroup;
  constexpr size_t kColumnsAtOnce = 16;
  require_columns(columns_, values.size());
  const size_t stride = columns_;
  const size_t in_squares = rows_ == kLanes ? stride / 4 * 4 : 0;
  float* const table = row<float>(0);
  for (size_t first = 0; first < in_squares; first += kColumnsAtOnce) {
    for (size_t group = 0; group < kApart; ++group) {
      for (size_t column = first; column < std::min(first + kColumnsAtOnce, in_squares); column += 4) {
        for (size_t piece = 0; piece < kGroup; piece += 4) {
          float* const in_table = table + (piece * kApart + group) * stride + column;
          float* const in_batch = &values[column].slots[group * kGroup + piece];
          kToBatch ? transpose_square(in_table, kApart * stride, in_batch, kLanes)
                   : transpose_square(in_batch, kLanes, in_table, kApart * stride);
        }
      }
    }
  }
  for (size_t column = in_squares; column < stride; ++column) {
    if (kToBatch) values[column].slots.fill(1);
    for (size_t lane = 0; lane < rows_; ++lane) {
      float& in_table = table[lane * stride + column];
      kToBatch ? values[column][lane] = in_table : in_table = values[column][lane];
    }
  }
}

void Table::to_values(SoftValues values) const { move_values<true>(values); }
void Table::take_values(SoftValues values) const { move_values<false>(values); }

py::object array_of_symbols(const Batch& words, size_t rows) {
  py::object array = new_array(rows, words.length(), words.width <= 8 ? "uint8" : "uint32");
  Table(array).take_symbols(words);
  return array;
}

py::object array_of_values(SoftValues values, size_t rows) {
  py::object array = new_array(rows, values.size(), "float32");
  Table(array).take_values(values);
  return array;
}

void load_received(const Table& values, const Table& erased, const Batch& words) {
  Scratch scratch;
  if (values.holds_floats()) {
    Batch soft = words;
    if (soft.soft.empty()) soft.soft = scratch.array<PerLane<float>>(words.bits.size());
    values.to_values(soft.soft);
    std::ranges::transform(soft.soft, words.bits.begin(), negative_lanes);
  } else {
    values.to_symbols(words);
  }
  std::ranges::fill(words.erased, Row{});
  if (erased.rows() == 0) return;
  const Batch hits = scratch.batch(words.erased.size(), 1);
  erased.to_symbols(hits);
  erase_symbols(hits.bits, words);
}

}  // namespace fecsim::python
