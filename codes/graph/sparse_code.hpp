// Binary linear codes that are held as a sparse check matrix.
#pragma once

#include <mutex>

#include "codes/algebra/linear_code.hpp"
#include "codes/graph/ensemble.hpp"
#include "codes/graph/sparse_encoder.hpp"

namespace fecsim {

// A binary linear code that has no dense matrices until something asks for them.
class DenseOnDemand : public Code {
 public:
  using Code::Code;

  const Code& dense_form() const override;
  Word encode(WordView message) const override;
  Word message_of(WordView word) const override;

 private:
  mutable std::once_flag made_;
  mutable std::unique_ptr<LinearCode> dense_;
};

class SparseCode : public DenseOnDemand {
 public:
  // The message stands on the leftmost information set that avoids `unsent` as far as it can.
  explicit SparseCode(const SparseMatrix& checks, const Positions& unsent = {})
      : SparseCode(checks, leftmost_encoder(checks, unsent)) {}

  const SparseMatrix& checks() const { return checks_; }
  const Positions& information() const { return encoder_.information; }
  const std::optional<NodeClasses>& blocks() const { return blocks_; }
  void set_blocks(NodeClasses blocks) { blocks_ = std::move(blocks); }

  Word message_of(WordView word) const override { return pick(word, information()); }
  void encode_batch(const Batch& messages, const Batch& words) const override;
  void read_messages(const Batch& words, const Batch& messages) const override {
    gather(words, information(), messages);
  }
  std::string default_decoder() const override { return "sum_product"; }

 private:
  SparseCode(const SparseMatrix& checks, SparseEncoder encoder);

  SparseMatrix checks_;
  SparseEncoder encoder_;
  std::optional<NodeClasses> blocks_;
};

// Null for any other code.
inline const SparseCode* as_sparse(const Code& code) { return dynamic_cast<const SparseCode*>(&code); }

// The checks that a binary linear code was given by, or else those that `fecsim code` shows. Nothing for any other
// code.
std::optional<SparseMatrix> sparse_checks_of(const Code& code);

}  // namespace fecsim
