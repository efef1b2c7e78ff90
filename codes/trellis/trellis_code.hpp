// Codes whose bits come from shift registers.
#pragma once

#include "codes/graph/sparse_code.hpp"
#include "codes/graph/sparse_solver.hpp"
#include "codes/trellis/shift_register.hpp"

namespace fecsim {

// Its words, messages and registers are tied by sparse equations. Encoding solves them from the message, and reading
// from the word, so biting a tail and puncturing need nothing more.
class TrellisCode : public DenseOnDemand {
 public:
  // Refuses walks in which a message has no word, or shares one.
  TrellisCode(size_t n, std::vector<Walk> walks);

  const std::vector<Walk>& walks() const { return walks_; }
  bool sends_message() const { return !systematic_.empty(); }
  const SparseMatrix* equations() const override { return &equations_; }

  void encode_batch(const Batch& messages, const Batch& words) const override;
  void read_messages(const Batch& words, const Batch& messages) const override;
  std::string default_decoder() const override { return walks_.size() == 1 ? "viterbi" : "turbo"; }

 private:
  std::vector<Walk> walks_;
  SparseMatrix equations_;  // on the word, the message, and what enters each register
  SparseSolver encoder_;
  Positions systematic_;  // where each message bit is sent, if all are
  std::optional<SparseSolver> reader_;
};

// Null for any other code.
inline const TrellisCode* as_trellis_code(const Code& code) { return dynamic_cast<const TrellisCode*>(&code); }

}  // namespace fecsim
