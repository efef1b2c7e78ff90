// A block of a convolutional code.
#pragma once

#include "codes/trellis/error_events.hpp"
#include "codes/trellis/trellis_code.hpp"

namespace fecsim {

// How many bits so many steps send.
size_t sent_bits(const Puncturing& puncturing, size_t steps);

class ConvolutionalCode : public TrellisCode {
 public:
  ConvolutionalCode(const ShiftRegister& encoder, size_t k, Termination termination, const Puncturing& puncturing);

  const Walk& walk() const { return walks()[0]; }
  const ErrorEvents& events() const { return events_; }
  std::vector<Fact> facts() const override;

 private:
  ConvolutionalCode(const Walk& walk, const Puncturing& puncturing);

  ErrorEvents events_;
};

// Null for any other code.
inline const ConvolutionalCode* as_convolutional(const Code& code) {
  return dynamic_cast<const ConvolutionalCode*>(&code);
}

}  // namespace fecsim
