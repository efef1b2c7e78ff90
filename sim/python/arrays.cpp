#include "sim/python/arrays.hpp"

#include <cstring>

#include "channels/channel.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/llrs.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim::python {
namespace {

// Eight bytes of 0 or 1 times this have their bits in the top byte, first highest; and a byte times it spreads them
// again.
constexpr uint64_t kDiagonal = 0x8040201008040201;
constexpr uint64_t kLowBits = 0x0101010101010101;
// More would evict each other from the cache, since they are 2 kB apart in a batch.
constexpr size_t kColumnsAtOnce = 8;

size_t lane_of_slot(size_t slot) { return slot % PerLane<float>::kPieces * 32 + slot / PerLane<float>::kPieces; }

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

void require_columns(size_t given, size_t needed) {
  if (given != needed)
    throw std::invalid_argument(fmt::format("the array has {} columns, and needs {}", given, needed));
}

}  // namespace

Table::Table(const py::object& array) {
  if (array.is_none()) return;
  const auto table = py::reinterpret_borrow<py::array>(array);
  if (!py::isinstance<py::array>(array) || table.ndim() != 2 || (table.flags() & py::array::c_style) == 0 ||
      (table.itemsize() != 1 && table.itemsize() != 4))
    throw std::invalid_argument("this is no table of symbols or values");
  data_ = static_cast<uint8_t*>(const_cast<void*>(table.data()));
  rows_ = table.shape(0);
  columns_ = table.shape(1);
  item_bytes_ = table.itemsize();
  holds_floats_ = table.dtype().kind() == 'f';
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
    for (size_t lane = 0; lane < rows_; ++lane)
      item_bytes_ == 1 ? unpack(pieces[lane], count, width, row<uint8_t>(lane) + first)
                       : unpack(pieces[lane], count, width, row<uint32_t>(lane) + first);
  }
}

void Table::to_values(const Batch& words) const {
  require_columns(columns_, words.soft.size());
  for (size_t first = 0; first < columns_; first += kColumnsAtOnce) {
    const size_t end = std::min(first + kColumnsAtOnce, columns_);
    for (size_t slot = 0; slot < kLanes; ++slot) {
      const size_t lane = lane_of_slot(slot);
      for (size_t i = first; i < end; ++i) words.soft[i].slots[slot] = lane < rows_ ? row<float>(lane)[i] : 1;
    }
  }
}

void Table::take_values(const Batch& words) const {
  require_columns(columns_, words.soft.size());
  for (size_t first = 0; first < columns_; first += kColumnsAtOnce) {
    const size_t end = std::min(first + kColumnsAtOnce, columns_);
    for (size_t slot = 0; slot < kLanes; ++slot) {
      const size_t lane = lane_of_slot(slot);
      for (size_t i = first; i < end && lane < rows_; ++i) row<float>(lane)[i] = words.soft[i].slots[slot];
    }
  }
}

py::array array_for(const Batch& words, size_t rows) {
  return {words.width <= 8 ? py::dtype::of<uint8_t>() : py::dtype::of<uint32_t>(), std::vector{rows, words.length()}};
}

void load_received(const Table& values, const Table& erased, const Batch& words) {
  Scratch scratch;
  if (values.holds_floats()) {
    Batch soft = words;
    if (soft.soft.empty()) soft.soft = scratch.array<PerLane<float>>(words.bits.size());
    values.to_values(soft);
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
