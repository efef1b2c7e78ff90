// A decoder that is another in every respect, for a subclass to add to.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

class ForwardingDecoder : public Decoder {
 public:
  explicit ForwardingDecoder(std::shared_ptr<const Decoder> inner)
      : Decoder(inner->guarantee()), inner_(std::move(inner)) {}

  std::optional<Word> decode(const Received& received) const override { return inner_->decode(received); }
  void decode_batch(const Batch& words, Rows failed) const override { inner_->decode_batch(words, failed); }

  Input input() const override { return inner_->input(); }
  bool takes_soft_values() const override { return input() != Input::signs; }
  void prepare_for_soft_input() const override { inner_->prepare_for_soft_input(); }
  bool relies_on_soft_input() const override { return inner_->relies_on_soft_input(); }

  std::vector<Step> explain(const Received& received) const override { return inner_->explain(received); }
  bool survives(const Damage& damage) const override { return inner_->survives(damage); }
  bool sees_only_errors() const override { return inner_->sees_only_errors(); }

 protected:
  const Decoder& inner() const { return *inner_; }

 private:
  std::shared_ptr<const Decoder> inner_;
};

}  // namespace fecsim
