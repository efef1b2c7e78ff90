// Codes that are decoded through another, such as an interleaver.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// A decoder that is named for a Code which also derives from this is made for the code inside.
class Wrapper {
 public:
  virtual ~Wrapper() = default;
  virtual const Code& inner() const = 0;
  virtual bool only_reorders() const { return true; }
  // The result may refer to this code, which must outlive it.
  virtual std::unique_ptr<Decoder> around(std::shared_ptr<const Decoder> of_inner) const = 0;
};

// Null for any other code.
inline const Wrapper* as_wrapper(const Code& code) { return dynamic_cast<const Wrapper*>(&code); }

}  // namespace fecsim
