// Codes that are decoded through another, such as an interleaved or a punctured one.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

class PositionMap;

class detail::Wrapper {
 public:
  virtual ~Wrapper() = default;

  // The mother code, and how its symbols are sent. That is null where more than a map lies between.
  virtual const Code& inner() const = 0;
  virtual const PositionMap* positions() const { return nullptr; }
  // Whether each word is one of the mother's in another order, and is read as that would be.
  virtual bool only_reorders() const { return false; }
  // The same words as a code in their own right, for the decoders that need no structure; or null.
  virtual const Code* as_sent() const { return nullptr; }

  // The result refers to this code, which must outlive it.
  virtual std::unique_ptr<Decoder> around(std::shared_ptr<const Decoder> of_inner) const = 0;
};

using detail::Wrapper;

// A code whose word is cut into blocks, each of which gets the decoder that the user names.
class Segmented {
 public:
  using MakeDecoder = std::function<std::unique_ptr<Decoder>(const Code& block)>;

  virtual ~Segmented() = default;
  // The result refers to this code, which must outlive it.
  virtual std::unique_ptr<Decoder> decoder_of_blocks(const MakeDecoder& make) const = 0;
};

// What is left when every interleaver is taken off.
inline const Code& without_interleavers(const Code& code) {
  const Wrapper* wrapper = code.wrapper();
  return wrapper != nullptr && wrapper->only_reorders() ? without_interleavers(wrapper->inner()) : code;
}

}  // namespace fecsim
