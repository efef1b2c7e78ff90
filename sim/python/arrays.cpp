#include "sim/python/arrays.hpp"

#include "channels/channel.hpp"
#include "codes/simd/llrs.hpp"
#include "codes/simd/tables.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim::python {
namespace {

py::object new_array(size_t rows, size_t columns, const char* type) {
  return py::module_::import("numpy").attr("empty")(py::make_tuple(rows, columns), type);
}

template <class Item>
uint32_t packed(const Item* symbols, size_t count, size_t width) {
  uint32_t piece = 0;
  for (size_t i = 0; i < count; ++i) piece = static_cast<uint32_t>(uint64_t{piece} << width) | symbols[i];
  return piece;
}

template <class Item>
void unpack(uint32_t piece, size_t count, size_t width, Item* symbols) {
  for (size_t i = 0; i < count; ++i)
    symbols[i] = static_cast<Item>(piece >> (count - 1 - i) * width & ((uint64_t{1} << width) - 1));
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
  if (width == 1 && item_bytes_ == 1) return table_to_bits(items<uint8_t>(), words.bits);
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
  if (width == 1 && item_bytes_ == 1) return bits_to_table(words.bits, items<uint8_t>());
  PerLane<uint32_t> pieces;
  for (size_t first = 0; first < columns_; first += 32 / width) {
    const size_t count = std::min(32 / width, columns_ - first);
    rows_to_values(words.bits.subspan(first * width, count * width), pieces);
    for (size_t lane = 0; lane < rows_; ++lane)
      item_bytes_ == 1 ? unpack(pieces[lane], count, width, row<uint8_t>(lane) + first)
                       : unpack(pieces[lane], count, width, row<uint32_t>(lane) + first);
  }
}

void Table::to_values(SoftValues values) const {
  require_columns(columns_, values.size());
  table_to_values(items<float>(), values);
}

void Table::take_values(SoftValues values) const {
  require_columns(columns_, values.size());
  values_to_table(values, items<float>());
}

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
