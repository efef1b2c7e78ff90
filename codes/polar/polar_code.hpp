// Polar codes (Arikan), with or without a CRC and a precoder.
#pragma once

#include "codes/core/scratch.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/polar/tree.hpp"

namespace fecsim {

// Turns u into x = u F^m, or back.
void polar_transform(Rows bits);

struct PolarLayout {
  PolarTree tree;
  std::shared_ptr<const Code> crc;  // which starts with the message, or null
  Positions places;                 // of the message and its CRC: in u, or in x if the code is systematic
  bool systematic = false;          // not with a precoder
};

class PolarCode : public DenseOnDemand {
 public:
  explicit PolarCode(PolarLayout layout);

  const PolarTree& tree() const { return layout_.tree; }
  bool has_crc() const { return layout_.crc != nullptr; }
  // The lanes in which a word of the tree passes the CRC.
  Row passes_crc(ConstRows words) const;

  void encode_batch(const Batch& messages, const Batch& words) const override;
  void read_messages(const Batch& words, const Batch& messages) const override;
  const Code& unshifted() const override { return linear_ ? *linear_ : *this; }
  const Code& dense_form() const override { return linear_ ? *this : DenseOnDemand::dense_form(); }
  std::vector<Fact> facts() const override;
  std::string default_decoder() const override { return has_crc() ? "scl" : "sc"; }

 private:
  Batch carried_by(ConstRows words, Scratch& scratch) const;

  PolarLayout layout_;
  std::unique_ptr<PolarCode> linear_;  // where the CRC adds a constant: the code without it
};

}  // namespace fecsim
