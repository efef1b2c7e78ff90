// Between NumPy arrays, which have one word a row, and batches, which have one a lane.
#pragma once

#include <pybind11/numpy.h>

#include "codes/core/batch.hpp"

namespace fecsim::python {

namespace py = pybind11;

// Rows of a C-ordered array that the package has checked: of bytes or 32-bit symbols, or of floats. Once made, it
// needs no GIL. It is empty for None.
class Table {
 public:
  explicit Table(const py::object& array);

  size_t rows() const { return rows_; }
  bool holds_floats() const { return holds_floats_; }
  // At most a batch of rows.
  Table from(size_t first) const;

  // Lanes beyond the rows become 0.
  void to_symbols(const Batch& words) const;
  void to_values(const Batch& words) const;
  void take_symbols(const Batch& words) const;
  void take_values(const Batch& words) const;

 private:
  template <class Item>
  Item* row(size_t index) const {
    return reinterpret_cast<Item*>(data_) + index * columns_;
  }

  uint8_t* data_ = nullptr;
  size_t rows_ = 0;
  size_t columns_ = 0;
  size_t item_bytes_ = 1;
  bool holds_floats_ = false;
};

// A new array for so many words of the batch's symbols.
py::array array_for(const Batch& words, size_t rows);

// A channel's output. Soft values also set the signs, and erased symbols are wiped.
void load_received(const Table& values, const Table& erased, const Batch& words);

}  // namespace fecsim::python
