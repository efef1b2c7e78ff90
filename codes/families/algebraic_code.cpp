#include "codes/families/algebraic_code.hpp"

#include "codes/decoders/key_equation/decoder.hpp"

namespace fecsim {

std::unique_ptr<Decoder> AlgebraicCode::own_bounded_decoder() const {
  const size_t d = distance().for_decoding().value_or(1);
  if (!checks_ || d == 1 || d > checks_->count + 1) return nullptr;
  AlternantChecks needed = *checks_;
  needed.count = d - 1;
  return key_equation_decoder(*this, std::move(needed));
}

}  // namespace fecsim
