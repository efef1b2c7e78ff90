// Binary linear codes that are held as a sparse check matrix.
#pragma once

#include <mutex>

#include "codes/algebra/linear_code.hpp"
#include "codes/graph/ensemble.hpp"
#include "codes/graph/staged_encoder.hpp"

namespace fecsim {

// The dense matrices of a linear code, made when first asked for.
class LazyDenseForm {
 public:
  // `code` itself if it is too large, or does not tell every message apart. With no `field`, it has the default one.
  const Code& of(const Code& code, const Field* field = nullptr) const;

 private:
  mutable std::once_flag made_;
  mutable std::unique_ptr<LinearCode> dense_;
};

// A linear code that has no dense matrices until something asks for them.
class DenseOnDemand : public Code {
 public:
  explicit DenseOnDemand(const Shape& shape, const Distance& distance = {}) : Code(shape, distance) {
    set_on_a_graph(true);
  }

  const Code& dense_form() const override { return dense_.of(*this); }
  Word encode(WordView message) const override { return encode_in_a_batch(*this, message); }
  Word message_of(WordView word) const override { return read_in_a_batch(*this, word); }

 private:
  LazyDenseForm dense_;
};

class SparseCode : public DenseOnDemand {
 public:
  // The message stands on the leftmost information set that avoids `unsent` as far as it can.
  explicit SparseCode(const SparseMatrix& checks, const Positions& unsent = {})
      : SparseCode(checks, StagedEncoder(checks, unsent)) {}

  const SparseMatrix& checks() const { return checks_; }
  const SparseMatrix* equations() const override { return &checks_; }
  const Positions& information() const { return encoder_.information(); }
  const std::optional<NodeClasses>& blocks() const { return blocks_; }
  void set_blocks(NodeClasses blocks) { blocks_ = std::move(blocks); }

  Word message_of(WordView word) const override { return pick(word, information()); }
  void encode_batch(const Batch& messages, const Batch& words) const override;
  void read_messages(const Batch& words, const Batch& messages) const override {
    gather(words, information(), messages);
  }
  std::string default_decoder() const override { return "sum_product"; }

 protected:
  SparseCode(const SparseMatrix& checks, StagedEncoder encoder);

 private:
  SparseMatrix checks_;
  StagedEncoder encoder_;
  std::optional<NodeClasses> blocks_;
};

// Null for any other code.
inline const SparseCode* as_sparse(const Code& code) { return dynamic_cast<const SparseCode*>(&code); }

// The checks that a binary linear code was given by, if it was.
std::optional<SparseMatrix> own_checks_of(const Code& code);
// Those, or else the ones that `fecsim code` shows. Nothing for a code that is not binary and linear.
std::optional<SparseMatrix> sparse_checks_of(const Code& code);

}  // namespace fecsim
