// A decoder that hands its work to another.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// It takes the input that the other takes, and fails as the other does.
class WrappingDecoder : public Decoder {
 public:
  WrappingDecoder(const Guarantee& guarantee, std::shared_ptr<const Decoder> inner)
      : Decoder(guarantee), inner_(std::move(inner)) {}

  const Decoder& inner() const { return *inner_; }

  Input input() const override { return inner_->input(); }
  bool takes_soft_values() const override { return input() != Input::signs; }
  void prepare_for_soft_input() const override { inner_->prepare_for_soft_input(); }
  bool relies_on_soft_input() const override { return inner_->relies_on_soft_input(); }
  bool hands_soft_input_to(const Decoder& part) const override {
    return &part == this || inner_->hands_soft_input_to(part);
  }
  bool keeps_estimates() const override { return inner_->keeps_estimates(); }
  bool fails_gently() const override { return inner_->fails_gently(); }

 private:
  std::shared_ptr<const Decoder> inner_;
};

}  // namespace fecsim
