// The union bound of a convolutional code, over its error events.
#pragma once

#include "codes/trellis/convolutional_code.hpp"
#include "sim/theory/limits/pairwise.hpp"

namespace fecsim {

class EventBound {
 public:
  struct Rates {
    double wer = 1;
    double ber = 1;
  };

  explicit EventBound(const ConvolutionalCode& code);

  // Why the code has none, or null.
  const char* obstacle() const;
  Rates at(const Pairwise& pairwise) const;

 private:
  const ConvolutionalCode& code_;
  std::vector<PathSum> spectrum_;
};

}  // namespace fecsim
