#include "codes/algebra/extension.hpp"

#include "codes/algebra/polynomial.hpp"

namespace fecsim {

Extension::Extension(Field small, Field large)
    : small_(std::move(small)), large_(std::move(large)), restricted_(large_.q(), small_.q()) {
  // The elements of GF(p) have the same numbers in every field, so the small one's polynomial can be read in both.
  Symbol x = small_.p();
  if (small_.m() > 1 && !(small_ == large_)) {
    const Symbol step = large_.exp(static_cast<int64_t>((large_.q() - 1) / (small_.q() - 1)));
    for (x = step; evaluate(large_, small_.modulus(), x) != 0;) x = large_.multiply(x, step);
  }
  for (Symbol element = 0; element < small_.q(); ++element) {
    const Symbol higher_digits = element / small_.p();
    const Symbol shifted = higher_digits == 0 ? 0 : large_.multiply(embedded_[higher_digits], x);
    embedded_.push_back(large_.add(shifted, element % small_.p()));
    restricted_[embedded_.back()] = element;
  }
}

std::optional<Symbol> Extension::restrict(Symbol element) const {
  return restricted_[element] < small_.q() ? std::optional(restricted_[element]) : std::nullopt;
}

}  // namespace fecsim
