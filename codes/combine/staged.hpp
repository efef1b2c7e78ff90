// Codes that are decoded one part after another.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// A Code that also derives from this takes the decoder `staged`.
class StagedCode {
 public:
  virtual ~StagedCode() = default;
  // `code` is this one, and must outlive the decoder.
  virtual std::unique_ptr<Decoder> staged_decoder(const Code& code) const = 0;
};

}  // namespace fecsim
