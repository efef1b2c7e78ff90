// Turbo codes, alone or with a CRC.
#pragma once

#include "codes/algebra/crc.hpp"
#include "codes/trellis/trellis_code.hpp"

namespace fecsim {

// Two walks, whose first output is the message. The second does not send that again.
class TurboCode : public TrellisCode {
 public:
  static constexpr size_t kUsualIterations = 8;

  TurboCode(size_t n, std::vector<Walk> walks, size_t iterations = kUsualIterations);

  // Those that its decoder has by default.
  size_t iterations() const { return iterations_; }
  // Every position, so that any start of the list is a good punctured code: the message, the tails, and then the two
  // encoders' parities by turns, each spread evenly over the block.
  Positions sending_order() const;

 private:
  size_t iterations_;
};

// The block that a turbo code encodes is here the message and then its CRC.
class CheckedTurboCode : public DenseOnDemand {
 public:
  CheckedTurboCode(std::shared_ptr<const TurboCode> turbo, std::shared_ptr<const Code> crc, const CrcModel& model);

  const TurboCode& turbo() const { return *turbo_; }
  const Code& crc() const { return *crc_; }
  const CrcModel& model() const { return model_; }

  void encode_batch(const Batch& messages, const Batch& words) const override;
  void read_messages(const Batch& words, const Batch& messages) const override;
  const Code& unshifted() const override { return linear_ ? *linear_ : *this; }
  const Code& dense_form() const override { return linear_ ? *this : DenseOnDemand::dense_form(); }
  const SparseMatrix* equations() const override { return turbo_->equations(); }
  std::string default_decoder() const override { return turbo_->default_decoder(); }

 private:
  std::shared_ptr<const TurboCode> turbo_;
  std::shared_ptr<const Code> crc_;
  CrcModel model_;
  std::unique_ptr<CheckedTurboCode> linear_;  // where the CRC adds a constant: the code without it
};

// Null for any other code.
inline const CheckedTurboCode* as_checked_turbo(const Code& code) {
  return dynamic_cast<const CheckedTurboCode*>(&code);
}
// The same, with or without a CRC.
inline const TurboCode* turbo_part(const Code& code) {
  const CheckedTurboCode* checked = as_checked_turbo(code);
  return checked != nullptr ? &checked->turbo() : dynamic_cast<const TurboCode*>(&code);
}

}  // namespace fecsim
