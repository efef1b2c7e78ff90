// Fountain codes: each symbol that is sent is a sum of a few symbols that are not.
#pragma once

#include "codes/graph/dense_checks.hpp"
#include "codes/graph/sparse_code.hpp"

namespace fecsim {

// The mother of an LT code: the message, and then the sums that are sent, each in a check of its own.
class LtGraph : public SparseCode {
 public:
  using SparseCode::SparseCode;

  std::string default_decoder() const override { return "peeling"; }
};

// What ties a Raptor code's intermediate symbols, which are the columns, to each other and to the word.
struct RaptorEquations {
  SparseMatrix sums;
  size_t zeros;  // the first so many sums are 0, and the others are the word
  DenseChecks dense;
};

// It is systematic, over GF(256).
class RaptorCode : public DenseOnDemand {
 public:
  // The first k symbols of the word must just determine the intermediate ones.
  RaptorCode(size_t k, RaptorEquations equations);

  const RaptorEquations& system() const { return system_; }
  // With one more symbol, the sum of all.
  std::unique_ptr<RaptorCode> extended() const;

  Word message_of(WordView word) const override { return {word.begin(), word.begin() + std::ptrdiff_t(shape().k)}; }
  void encode_batch(const Batch& messages, const Batch& words) const override;
  void read_messages(const Batch& words, const Batch& messages) const override;
  std::string default_decoder() const override { return "erasure"; }

 private:
  void add_terms(size_t row, const Batch& intermediate, Rows sum) const;
  void residue_of(size_t row, const Batch& messages, const Batch& intermediate, Rows residue) const;
  void substitute(const Batch& messages, const Batch& aside, const Batch& intermediate) const;
  Batch residues_of(const Batch& messages, const Batch& aside, const Batch& intermediate, Scratch& scratch) const;
  Matrix residues_of_units() const;

  RaptorEquations system_;
  Triangulation order_;  // of the sums up to the end of the message
  LinearMap settle_;     // from the residues of the other sums and the dense checks to the symbols set aside
};

// Null for any other code.
inline const RaptorCode* as_raptor(const Code& code) { return dynamic_cast<const RaptorCode*>(&code); }

// Whether it is an LT or a Raptor code, inside any wrappers.
bool is_fountain(const Code& code);

}  // namespace fecsim
