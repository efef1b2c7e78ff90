// A decoder that hands its work to another.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// It starts with the traits of the other.
class WrappingDecoder : public BatchDecoder {
 public:
  WrappingDecoder(const Code& code, std::shared_ptr<const Decoder> inner)
      : BatchDecoder(code, inner->traits()), inner_(std::move(inner)) {
    traits_.inner = inner_.get();
    traits_.soft_parts.push_back(inner_.get());
  }

 protected:
  const Decoder& inner() const { return *inner_; }

 private:
  std::shared_ptr<const Decoder> inner_;
};

}  // namespace fecsim
