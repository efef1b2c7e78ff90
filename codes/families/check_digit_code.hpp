// Decimal digits, followed by check symbols that make some weighted sums zero.
#pragma once

#include "codes/core/code.hpp"
#include "codes/core/matrix.hpp"

namespace fecsim {

class CheckDigitCode : public Code {
 public:
  struct Scheme {
    Symbol modulus;
    Matrix parity;        // a row for each check symbol, which is that weighted sum of the message
    bool decimal_checks;  // a message that needs a check symbol above 9 is not issued

    // Check symbols are below this.
    Symbol check_limit() const;
  };

  explicit CheckDigitCode(Scheme scheme);

  // Whether or not they are issued.
  Word checks_of(WordView message) const;

  // A check symbol that is not issued is written as 10, which is outside the alphabet.
  Word encode(WordView message) const override;
  Word message_of(WordView word) const override;
  Row unissued(const Batch& messages) const override;
  std::vector<Fact> facts() const override;
  std::string default_decoder() const override { return "detect"; }

 private:
  bool fits(size_t position, Symbol symbol) const;
  Symbol weight_at(size_t row, size_t position) const;
  std::string single_errors_detected() const;
  std::string swaps_detected(size_t farthest) const;

  Scheme scheme_;
};

// Refuses a message that is never sent, with the reason.
void require_issued(const Code& code, WordView message);

}  // namespace fecsim
