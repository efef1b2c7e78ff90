// Linear codes over GF(2^m) that are held as a sparse check matrix.
#pragma once

#include "codes/graph/sparse_code.hpp"

namespace fecsim {

struct FieldChecks {
  static constexpr size_t kLargestField = 256;

  Field field;
  SparseMatrix graph;  // with a one for each element that is not 0
  Word elements;       // in the order of those

  WordView elements_of(size_t row) const { return WordView(elements).subspan(graph.starts()[row], graph[row].size()); }
  FieldChecks transposed() const;
};

// It is encoded as the binary code that its words are, bit by bit.
class SparseFieldCode : public DenseOnDemand {
 public:
  // The message stands on the leftmost information set that avoids `unsent` as far as it can.
  explicit SparseFieldCode(const FieldChecks& checks, const Positions& unsent = {});

  const FieldChecks& checks() const { return checks_; }
  const SparseMatrix* equations() const override { return &image_->checks(); }
  const Code& dense_form() const override { return dense_in_field_.of(*this, &checks_.field); }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    image_->encode_batch({.bits = messages.bits}, {.bits = words.bits});
  }
  void read_messages(const Batch& words, const Batch& messages) const override {
    image_->read_messages({.bits = words.bits}, {.bits = messages.bits});
  }
  std::string default_decoder() const override { return "sum_product"; }

 private:
  SparseFieldCode(FieldChecks checks, std::unique_ptr<const SparseCode> image);

  FieldChecks checks_;
  std::unique_ptr<const SparseCode> image_;
  LazyDenseForm dense_in_field_;
};

// Null for any other code.
inline const SparseFieldCode* as_field_code(const Code& code) { return dynamic_cast<const SparseFieldCode*>(&code); }
// The same inside any wrappers.
const SparseFieldCode* field_code_inside(const Code& code);

// The places of the bits of these symbols.
Positions bits_at(const Positions& symbols, size_t width);

}  // namespace fecsim
