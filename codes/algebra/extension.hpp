// A field together with one of its subfields, each numbered in its own way.
#pragma once

#include <optional>

#include "codes/algebra/field.hpp"

namespace fecsim {

class Extension {
 public:
  // The small field's x becomes the first power of the large one's generator that is a root of its polynomial.
  Extension(Field small, Field large);

  const Field& small() const { return small_; }
  const Field& large() const { return large_; }
  size_t degree() const { return large_.m() / small_.m(); }

  Symbol embed(Symbol element) const { return embedded_[element]; }
  // Nothing for an element outside the subfield.
  std::optional<Symbol> restrict(Symbol element) const;

 private:
  Field small_;
  Field large_;
  Word embedded_;
  Word restricted_;  // q of the small field where there is none
};

}  // namespace fecsim
