// NumPy's file of one array.
#pragma once

#include <string>
#include <string_view>

namespace fecsim::text {

inline bool is_npy(std::string_view bytes) { return bytes.starts_with("\x93NUMPY"); }

// Each row in brackets on a line, so that it is read as any other table. One dimension is one row.
std::string rows_of_npy(const std::string& bytes);

// What comes before the entries of a matrix, which are little-endian and of so many bytes.
std::string npy_header(size_t rows, size_t columns, size_t bytes);

}  // namespace fecsim::text
