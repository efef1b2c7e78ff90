// Codes whose trial is a chain of positions, each tied only to a few before it.
#pragma once

#include "codes/core/code.hpp"

namespace fecsim {

// What such a code is besides a `Code`. It is binary, and its positions are equally long.
class Coupled {
 public:
  struct Layout {
    size_t position_length;
    size_t positions;  // that are sent
    // Where the message bits of each counted position start, and then where those of the last end. A position after
    // those only fills a decoder's window.
    Positions message_starts;

    size_t counted() const { return message_starts.size() - 1; }
    size_t message_length(size_t position) const { return message_starts[position + 1] - message_starts[position]; }
  };

  explicit Coupled(Layout layout) : layout_(std::move(layout)) {}
  virtual ~Coupled() = default;

  const Layout& layout() const { return layout_; }
  // Picks a counted position's message bits out of its bits.
  virtual void read_position(size_t position, ConstRows bits, Rows message) const = 0;

 private:
  Layout layout_;
};

// One that can be encoded as it is sent. A position that is not counted repeats the message of the last that is, so
// that it looks like any other to the channel.
class CoupledInOrder : public Coupled {
 public:
  using Coupled::Coupled;

  // `before` is the position before, which for the first is all zero.
  virtual void encode_position(ConstRows message, ConstRows before, Rows bits) const = 0;
};

// The symbols of a trial that count towards its rate. A tail that only fills a window does not, since a real stream has
// none.
inline size_t counted_length(const Shape& shape) {
  const size_t of_words = shape.n * shape.words_per_trial;
  return shape.words_per_trial > 1 ? std::min(of_words, shape.trial_length()) : shape.trial_length();
}

// Null for any other code.
inline const Coupled* as_coupled(const Code& code) { return dynamic_cast<const Coupled*>(&code); }

}  // namespace fecsim
