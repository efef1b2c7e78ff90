// Spatially coupled LDPC codes.
#pragma once

#include "codes/core/coupled.hpp"
#include "codes/graph/sparse_code.hpp"

namespace fecsim {

// The columns are `length` equal positions, and the rows are `length` + `memory` equal bands, in which a row may be
// empty. Position t is in the checks of bands t to t + `memory` alone.
class CoupledCode : public SparseCode, public Coupled {
 public:
  CoupledCode(const SparseMatrix& checks, const Positions& unsent, size_t length, size_t memory);

  size_t memory() const { return memory_; }
  size_t band_rows() const { return checks().rows() / (layout().positions + memory_); }

  void read_position(size_t position, ConstRows bits, Rows message) const override;

 private:
  size_t memory_;
};

}  // namespace fecsim
