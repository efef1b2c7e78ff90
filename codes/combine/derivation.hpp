// How a code's words come from those of an inner code: by one more symbol, or by some fewer.
#pragma once

#include "codes/core/decoder.hpp"
#include "codes/core/scratch.hpp"
#include "codes/positions/position_map.hpp"

namespace fecsim {

struct Derivation {
  enum class Kind { extend, puncture, shorten };

  Kind kind;
  std::shared_ptr<const Code> inner;
  Positions removed = {};  // ascending
  Positions kept = complement(removed, inner->shape().n);

  size_t length() const { return kept.size() + (kind == Kind::extend ? 1 : 0); }
  // The symbol that `extend` adds is none of the inner code's.
  PositionMap positions() const;
  // The distance that is certain if the inner code's is d.
  size_t carry(size_t d) const;

  // From an inner word to the derived one.
  Word derive(WordView inner_word) const;
  void derive(const Batch& inner_words, const Batch& words) const;

  // And back, as far as that goes: punctured symbols are erased, and shortened ones are zero. Soft values are for
  // punctured codes only.
  Received restore(const Received& received) const;
  Batch restore(const Batch& words, Scratch& scratch) const;
};

// The inner code's own decoders, turned into the derived code's. Null where there is none, or it falls short of d.
// They refer to `derivation`.
std::unique_ptr<Decoder> derived_bounded_decoder(const Derivation& derivation, size_t d);
std::unique_ptr<Decoder> derived_nearest_decoder(const Derivation& derivation, size_t d);

// The code that a derivation gives: linear, shifted or neither, as the inner code is. That is its mother.
std::unique_ptr<Code> derived_code(const Derivation& derivation);

// For shortening a code that has no dense matrices.
// The first positions that hold a message symbol, or where there are too few of those, the first that are independent.
Positions first_message_positions(const Code& code, size_t count);

// Its message is what is left of the inner one. A position that holds no message symbol needs a binary linear code.
std::unique_ptr<Code> long_shortened_code(const Derivation& derivation);

}  // namespace fecsim
