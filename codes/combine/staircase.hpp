// Staircase codes: square blocks, whose row j, after column j of the block before, is a word of one code.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/core/coupled.hpp"
#include "codes/core/parameter.hpp"

namespace fecsim {

// A word is a block, sent row by row. A trial ends with a tail that fills the window of the last counted block.
class Staircase : public Code, public CoupledInOrder {
 public:
  static constexpr size_t kDefaultWindow = 7;
  static constexpr size_t kWidestWindow = 64;

  Staircase(const Part& line, size_t blocks, size_t window);

  const Part& line() const { return line_; }
  size_t side() const { return form_.n() / 2; }
  // The widest that the tail fills.
  size_t window() const { return layout().positions - layout().counted() + 1; }
  std::shared_ptr<const Code> with_window(size_t window) const;

  Word encode(WordView message) const override;
  Word message_of(WordView word) const override;
  void encode_batch(const Batch& messages, const Batch& words) const override;
  void read_messages(const Batch& words, const Batch& messages) const override;
  std::string default_decoder() const override { return "iterative"; }

  void encode_position(ConstRows message, ConstRows before, Rows bits) const override;
  void read_position(size_t position, ConstRows bits, Rows message) const override;

 private:
  Part line_;
  const SystematicForm& form_;
  Positions message_places_;  // in a block
};

// Null for any other code.
inline const Staircase* as_staircase(const Code& code) { return dynamic_cast<const Staircase*>(&code); }

// The decoder "iterative". It refers to the code.
std::unique_ptr<Decoder> staircase_decoder(const Staircase& code, Arguments& arguments);

}  // namespace fecsim
