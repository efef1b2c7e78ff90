// A sparse matrix over GF(2^m), laid out for passing messages.
#pragma once

#include "codes/core/matrix.hpp"

namespace fecsim {

// The edges are numbered row by row.
struct FieldGraph {
  size_t q;
  SparseMatrix checks;
  SparseMatrix edges;             // of each column
  Word elements;                  // of each edge
  std::vector<uint8_t> products;  // the table of the field

  // Each value of an edge's symbol, times the edge's element.
  const uint8_t* terms_of(size_t edge) const { return &products[elements[edge] * q]; }

  size_t largest_check() const {
    size_t degree = 0;
    for (size_t row = 0; row < checks.rows(); ++row) degree = std::max(degree, checks[row].size());
    return degree;
  }

  // Whether every check does. It asks for no symbol after the first check that does not.
  template <class SymbolAt>
  bool holds(const SymbolAt& symbol_at) const {
    for (size_t row = 0, edge = 0; row < checks.rows(); ++row) {
      uint8_t sum = 0;
      for (const uint32_t column : checks[row]) sum ^= terms_of(edge++)[symbol_at(column)];
      if (sum != 0) return false;
    }
    return true;
  }
};

}  // namespace fecsim
