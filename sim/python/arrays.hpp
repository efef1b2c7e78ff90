// Between NumPy arrays, which have one word a row, and batches, which have one a lane. It uses only Python's buffer
// protocol, since before 2.12 pybind11's own arrays fail under NumPy 2.
#pragma once

#include <pybind11/pybind11.h>

#include "codes/core/scratch.hpp"
#include "codes/simd/soft.hpp"

namespace fecsim::python {

namespace py = pybind11;

// Rows of a C-ordered array that the package has checked: of bytes or 32-bit symbols, or of floats. Once made, it
// needs no GIL. It is empty for None, and for a name that the dict lacks.
class Table {
 public:
  Table() = default;
  explicit Table(const py::object& array);
  Table(const py::dict& arrays, const char* name) : Table(arrays.attr("get")(name)) {}

  size_t rows() const { return rows_; }
  bool holds_floats() const { return holds_floats_; }
  // At most a batch of rows.
  Table from(size_t first) const;
  // For a batch of its values.
  SoftValues room(Scratch& scratch) const { return scratch.array<PerLane<float>>(columns_); }

  // Lanes beyond the rows become 0.
  void to_symbols(const Batch& words) const;
  void to_values(SoftValues values) const;
  void take_symbols(const Batch& words) const;
  void take_values(SoftValues values) const;

 private:
  template <class Item>
  Item* row(size_t index) const {
    return reinterpret_cast<Item*>(data_) + index * columns_;
  }

  template <class Item>
  std::span<Item> items() const {
    return {row<Item>(0), rows_ * columns_};
  }

  uint8_t* data_ = nullptr;
  size_t rows_ = 0;
  size_t columns_ = 0;
  size_t item_bytes_ = 1;
  bool holds_floats_ = false;
};

// New arrays of so many lanes of a batch.
py::object array_of_symbols(const Batch& words, size_t rows);
py::object array_of_values(SoftValues values, size_t rows);

// A channel's output. Soft values also set the signs, and erased symbols are wiped.
void load_received(const Table& values, const Table& erased, const Batch& words);

}  // namespace fecsim::python
