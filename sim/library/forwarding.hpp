// A decoder that is another in every respect, for a subclass to add to.
#pragma once

#include "codes/core/wrapping_decoder.hpp"

namespace fecsim {

class ForwardingDecoder : public WrappingDecoder {
 public:
  explicit ForwardingDecoder(const std::shared_ptr<const Decoder>& inner)
      : WrappingDecoder(inner->guarantee(), inner) {}

  std::optional<Word> decode(const Received& received) const override { return inner().decode(received); }
  void decode_batch(const Batch& words, Rows failed) const override { inner().decode_batch(words, failed); }
  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    inner().decode_messages(code, words, output);
  }

  const SoftOutput* soft_output() const override { return inner().soft_output(); }
  size_t working_bytes(const Shape& shape, bool soft) const override { return inner().working_bytes(shape, soft); }
  std::vector<Step> explain(const Received& received) const override { return inner().explain(received); }
  bool survives(const Damage& damage) const override { return inner().survives(damage); }
  bool sees_only_errors() const override { return inner().sees_only_errors(); }
};

}  // namespace fecsim
