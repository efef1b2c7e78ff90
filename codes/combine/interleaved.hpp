// Several trials of an inner code, sent together with their symbols shuffled.
#pragma once

#include "codes/core/parameter.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/core/wrapping_decoder.hpp"

namespace fecsim {

struct Interleaving {
  std::vector<Positions> places;  // for each inner trial, where each of its symbols is sent
  bool evenly_spaced = false;     // each inner trial has every depth-th place
  bool in_order = false;          // and fills them from first to last

  static Interleaving block(size_t length, size_t depth);
  static Interleaving convolutional(size_t length, size_t depth);
  static Interleaving random(size_t length, size_t depth, uint64_t seed);

  size_t depth() const { return places.size(); }
  size_t length() const { return places.front().size(); }
  // The worst that one inner trial can suffer.
  Damage share_of(const Damage& damage) const;

  // `parts` is the inner trials one after another.
  Word shuffle(WordView parts) const;
  Received part_of(const Received& received, size_t index) const;
};

class InterleavedCode : public Code, public Wrapper {
 public:
  InterleavedCode(std::shared_ptr<const Code> inner, Interleaving interleaving);

  const Code& inner() const override { return *inner_; }
  std::unique_ptr<Decoder> around(std::shared_ptr<const Decoder> of_inner) const override;
  const Interleaving& interleaving() const { return interleaving_; }

  Word encode(WordView message) const override;
  Word message_of(WordView word) const override;
  void encode_batch(const Batch& messages, const Batch& words) const override;
  void read_messages(const Batch& words, const Batch& messages) const override;

  std::string default_decoder() const override { return inner_->default_decoder(); }
  std::unique_ptr<Decoder> own_bounded_decoder() const override;

 private:
  std::shared_ptr<const Code> inner_;
  Interleaving interleaving_;
};

// Gives each inner trial to a decoder of the inner code. Its guarantee holds for each of them separately.
class InterleavedDecoder : public WrappingDecoder {
 public:
  InterleavedDecoder(const InterleavedCode& code, const std::shared_ptr<const Decoder>& inner)
      : WrappingDecoder(inner->guarantee(), inner), inner_code_(code.inner()), interleaving_(code.interleaving()) {}

  std::optional<Word> decode(const Received& received) const override;
  void decode_batch(const Batch& words, Rows failed) const override;
  void decode_messages(const Code& code, const Batch& words, const Output& output) const override;

  size_t working_bytes(const Shape& shape, bool soft) const override;
  bool survives(const Damage& damage) const override { return inner().survives(interleaving_.share_of(damage)); }
  bool sees_only_errors() const override { return inner().sees_only_errors(); }

 private:
  const Code& inner_code_;
  const Interleaving& interleaving_;
};

inline void append_to(Word& word, WordView more) { word.insert(word.end(), more.begin(), more.end()); }

// Null if the code is no interleaver.
inline const InterleavedCode* as_interleaved(const Code& code) { return dynamic_cast<const InterleavedCode*>(&code); }

// What is left when every interleaver is taken off.
const Code& without_interleavers(const Code& code);

// The decoder of a part, in a handle that keeps it alive.
std::shared_ptr<const Decoder> shared_decoder(const Part& part);

}  // namespace fecsim
