// A named kind of code or decoder: its description, and how to make one from arguments.
#pragma once

#include "codes/core/arguments.hpp"
#include "codes/core/decoder.hpp"

namespace fecsim {

struct CodeFamily {
  Description description;
  std::unique_ptr<Code> (*make)(Arguments& arguments);
};

struct DecoderFamily {
  Description description;
  // The decoder may refer to the code, which must outlive it.
  std::unique_ptr<Decoder> (*make)(const Code& code, Arguments& arguments);
};

}  // namespace fecsim
