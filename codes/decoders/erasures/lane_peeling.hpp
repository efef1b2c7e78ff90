// Filling in the erased bits of a batch from sparse checks.
#pragma once

#include "codes/core/matrix.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {

// For each check, a column that is in no other, or kNowhere.
Positions own_columns(const SparseMatrix& checks);

// A check whose own column is erased says nothing of its other bits, so it costs nothing until those are known. That is
// most of the checks of a fountain code that is partly sent.
class LanePeeling {
 public:
  // It works on `words.bits`, in `lanes`, and refers to its arguments. `own` may be empty.
  LanePeeling(const SparseMatrix& checks, const Positions& own, const Batch& words, const Row& lanes, Scratch& scratch);

  // The lanes that gained a bit in the last pass, or before the first those that lack one.
  const Row& moving() const { return moving_; }
  void pass();
  // Solves each word that still lacks a bit, if just one solution fits.
  void inactivate();
  // Fills in the own columns, and returns the lanes that then hold a codeword.
  Row finish() const;

 private:
  const SparseMatrix& checks_;
  const Positions& own_;
  Rows bits_;
  Rows erased_;  // but for the own columns
  Rows usable_;  // by check
  Row lanes_;
  Row moving_;
  std::span<uint32_t> open_;  // the checks that may yet give a bit
};

}  // namespace fecsim
