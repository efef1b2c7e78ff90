// A named kind of code or decoder: its description, and how to make one from arguments.
#pragma once

#include <functional>

#include "fecsim/parts/arguments.hpp"
#include "fecsim/parts/decoder.hpp"

namespace fecsim {

struct CodeFamily {
  Description description;
  std::function<std::unique_ptr<Code>(Arguments& arguments)> make;
};

struct DecoderFamily {
  Description description;
  // The decoder may refer to the code, which must outlive it.
  std::function<std::unique_ptr<Decoder>(const Code& code, Arguments& arguments)> make;
  // If so, a shortened, punctured or extended code is decoded as it is sent, and not through its mother.
  bool needs_no_structure = false;
  bool gains_by_structure = false;  // unless it has a better algorithm for the mother
};

}  // namespace fecsim
